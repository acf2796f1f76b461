package rational

import (
	"math/big"
	"math/bits"
	"slices"
)

type number interface{ big.Int | big.Rat }

// A line is a row of integers or of fractions. It stores every entry, or none,
// or those that index names. The numbers in long are shared, and never change.
type line[T number] struct {
	index []int32 // increasing
	small []int64 // never the least int64, which has no negative
	long  []*T    // nil, or an element for each of small: one that is not nil stands in for a zero there
}

// A grid is a matrix as its lines. A sparse one stays so through every operation.
type grid[T number] struct {
	lines  []line[T]
	cols   int
	sparse bool
}

// integers is the form in which all the work is done.
type integers = grid[big.Int]

func newGrid[T number](rows, cols int, sparse bool) *grid[T] {
	return &grid[T]{make([]line[T], rows), cols, sparse}
}

// column returns where the k-th stored entry lies.
func (l *line[T]) column(k int) int {
	if l.index == nil {
		return k
	}
	return int(l.index[k])
}

func (l *line[T]) longAt(k int) *T {
	if l.long == nil {
		return nil
	}
	return l.long[k]
}

func (l *line[T]) isZero(k int) bool { return l.small[k] == 0 && l.longAt(k) == nil }

// find returns the place of column j among the stored entries.
func (l *line[T]) find(j int) (k int, stored bool) {
	if l.index == nil {
		return min(j, len(l.small)), j < len(l.small)
	}
	if last := len(l.index); last == 0 || int(l.index[last-1]) < j {
		return last, false
	}
	return slices.BinarySearch(l.index, int32(j))
}

func (l *line[T]) store(k int, small int64, long *T) {
	l.small[k] = small
	if long != nil && l.long == nil {
		l.long = make([]*T, len(l.small))
	}
	if l.long != nil {
		l.long[k] = long
	}
}

// set may be called on different rows concurrently.
func (g *grid[T]) set(i, j int, small int64, long *T) {
	l := &g.lines[i]
	k, stored := l.find(j)
	switch {
	case stored:
	case small == 0 && long == nil:
		return
	case g.sparse:
		l.index, l.small = slices.Insert(l.index, k, int32(j)), slices.Insert(l.small, k, 0)
		if l.long != nil {
			l.long = slices.Insert(l.long, k, nil)
		}
	default:
		l.small, k = make([]int64, g.cols), j
	}
	l.store(k, small, long)
}

func (g *grid[T]) rows() int { return len(g.lines) }

// each visits the nonzero entries of row i.
func (g *grid[T]) each(i int, visit func(j int, small int64, long *T)) {
	l := &g.lines[i]
	for k, small := range l.small {
		if long := l.longAt(k); small != 0 || long != nil {
			visit(l.column(k), small, long)
		}
	}
}

func (g *grid[T]) transpose() *grid[T] {
	t := newGrid[T](g.cols, g.rows(), g.sparse)
	for i := range g.lines {
		g.each(i, func(j int, small int64, long *T) { t.set(j, i, small, long) })
	}
	return t
}

func (g *grid[T]) at(i, j int) (small int64, long *T) {
	l := &g.lines[i]
	if k, stored := l.find(j); stored {
		return l.small[k], l.longAt(k)
	}
	return 0, nil
}

// pickRange returns a view of some rows.
func (g *grid[T]) pickRange(from, to int) *grid[T] {
	return &grid[T]{g.lines[from:to], g.cols, g.sparse}
}

// pickRows shares the rows that it names.
func (g *grid[T]) pickRows(rows []int) *grid[T] {
	picked := newGrid[T](len(rows), g.cols, g.sparse)
	for k, i := range rows {
		picked.lines[k] = g.lines[i]
	}
	return picked
}

// pickColumns takes increasing columns. If they are all of them it returns g.
func (g *grid[T]) pickColumns(cols []int) *grid[T] {
	if len(cols) == g.cols {
		return g
	}
	place := make([]int32, g.cols) // counted from 1
	for k, j := range cols {
		place[j] = int32(k + 1)
	}
	picked := newGrid[T](g.rows(), len(cols), g.sparse)
	for i := range g.lines {
		g.each(i, func(j int, small int64, long *T) {
			if place[j] > 0 {
				picked.set(i, int(place[j])-1, small, long)
			}
		})
	}
	return picked
}

// stored counts the entries that take room.
func (g *grid[T]) stored() (count int) {
	for i := range g.lines {
		count += len(g.lines[i].small)
	}
	return count
}

// others returns the numbers below n that an increasing list leaves out.
func others(list []int, n int) []int {
	rest := make([]int, 0, n-len(list))
	for k := range n {
		if len(list) > 0 && list[0] == k {
			list = list[1:]
		} else {
			rest = append(rest, k)
		}
	}
	return rest
}

// shorten returns x in the form that a line stores.
func shorten(x *big.Int) (small int64, long *big.Int) {
	if x.BitLen() < 64 {
		return x.Int64(), nil
	}
	return 0, x
}

// widen returns a stored integer, in room if it is small.
func widen(room *big.Int, small int64, long *big.Int) *big.Int {
	if long != nil {
		return long
	}
	return room.SetInt64(small)
}

func magnitude(x int64) uint64 { return uint64((x ^ x>>63) - x>>63) }

// bitLen returns the length of the longest entry.
func bitLen(l *line[big.Int]) int {
	var all uint64
	for _, x := range l.small {
		all |= magnitude(x)
	}
	longest := bits.Len64(all)
	for _, x := range l.long {
		if x != nil {
			longest = max(longest, x.BitLen())
		}
	}
	return longest
}

func entryBits(small int64, long *big.Int) int {
	if long != nil {
		return long.BitLen()
	}
	return bits.Len64(magnitude(small))
}
