package taskgraph

import "math/bits"

// Chunks double from the smallest size to the largest, so that a small graph
// stays small and a large one wastes little.
const (
	minChunkBits = 2
	maxChunkBits = 10
)

// list is a sequence that grows without copying, so its items never move.
// Doubling a slice would more than double what a large graph allocates, and
// collecting that garbage is most of the cost of building one.
type list[T any] struct {
	full [][]T
	last []T
	len  int
}

// add appends a zero item.
func (l *list[T]) add() *T {
	n := len(l.last)
	if n == cap(l.last) {
		l.grow()
		n = 0
	}
	l.last = l.last[:n+1]
	l.len++
	return &l.last[n]
}

func (l *list[T]) grow() {
	if l.last != nil {
		if l.full == nil {
			l.full = make([][]T, 0, maxChunkBits-minChunkBits)
		}
		l.full = append(l.full, l.last)
	}
	l.last = make([]T, 0, min(max(l.len, 1<<minChunkBits), 1<<maxChunkBits))
}

func (l *list[T]) at(i int32) *T {
	if inLast := int(i) - (l.len - len(l.last)); inLast >= 0 {
		return &l.last[inLast]
	}
	if i >= 1<<maxChunkBits {
		return &l.full[maxChunkBits-minChunkBits+i>>maxChunkBits][i&(1<<maxChunkBits-1)]
	}
	chunk := l.full[bits.Len32(uint32(i)>>minChunkBits)]
	return &chunk[int(i)&(len(chunk)-1)]
}

// chunks yields the items in order, in runs.
func (l *list[T]) chunks(yield func([]T) bool) {
	for _, chunk := range l.full {
		if !yield(chunk) {
			return
		}
	}
	yield(l.last)
}
