package words

import (
	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/kernel"
)

// gather rewrites the columns [first, end) of each row through a buffer.
type gather[T entry] struct {
	rows       *kernel.Rows
	order      []int32 // from first on; the columns after it are cleared
	first, end int
	moves      []kernel.Move // the same order, if shuffles beat single entries
}

func (ar *arithmetic[T]) Gather(order []int32) block.Gather { return ar.gather(order) }

func (ar *arithmetic[T]) gather(order []int32) *gather[T] {
	g := &gather[T]{rows: &ar.kernel.Rows}
	for j, from := range order {
		if int(from) != j {
			if g.end == 0 {
				g.first = j
			}
			g.end = max(g.end, j+1, int(from)+1)
		}
	}
	g.order = order[g.first:min(g.end, len(order))]
	if g.rows.CanShuffle() && uint64(g.end)*uint64(sizeOf[T]()) < 1<<32 {
		g.moves = planMoves(g.order, sizeOf[T]())
	}
	return g
}

// planMoves covers the order with moves, each taking as many entries as lie
// within its reach. An elimination's orders are merged runs, which need few.
// It returns nil for an order that is too scattered.
func planMoves(order []int32, size int) []kernel.Move {
	reach := int32(kernel.MoveBytes / size)
	moves := make([]kernel.Move, 0, 2*len(order)/int(reach)+1)
	for j, end := 0, 0; j < len(order); j = end {
		low, high := order[j], order[j]
		for end = j + 1; end < len(order) && max(high, order[end])-min(low, order[end]) < reach; end++ {
			low, high = min(low, order[end]), max(high, order[end])
		}
		move := kernel.Move{From: uint32(low) * uint32(size), To: uint32(j) * uint32(size)}
		for i, from := range order[j:end] {
			for b := range size {
				move.Pick[i*size+b] = byte(int(from-low)*size + b)
			}
		}
		moves = append(moves, move)
	}
	if 3*len(moves) >= 2*len(order) {
		return nil
	}
	return moves
}

func (g *gather[T]) Span() int { return g.end - g.first }

func (g *gather[T]) Apply(s *block.Scratch, b block.Block) {
	if g.Span() == 0 {
		return
	}
	defer s.Release(s.Mark())
	buffer := block.Take[T](s, len(g.order)+kernel.MoveBytes)[:len(g.order)]
	for i := range b.Rows {
		v := row[T](b, i)
		if g.moves != nil {
			g.rows.Shuffle(kernel.Start(buffer), kernel.Start(v), g.moves)
		} else {
			for j, from := range g.order {
				buffer[j] = v[from]
			}
		}
		moved := v[g.first:g.end]
		clear(moved[copy(moved, buffer):])
	}
}
