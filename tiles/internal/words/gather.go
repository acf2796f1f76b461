package words

import (
	"encoding/binary"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/kernel"
)

// gather rewrites a range of the columns of each row through a buffer.
type gather[T entry] struct {
	block.Reach
	rows  *kernel.Rows
	order []int32       // of the columns from First on
	moves []kernel.Move // the same, if shuffles beat single entries
}

func (ar *arithmetic[T]) Gather(order []int32) block.Gather { return ar.gather(order) }

func (ar *arithmetic[T]) gather(order []int32) *gather[T] {
	g := &gather[T]{Reach: block.ReachOf(order), rows: &ar.kernel.Rows}
	g.order = order[g.First:g.End]
	if g.rows.CanShuffle() && uint64(max(g.End, g.VacatedTo))*uint64(sizeOf[T]()) < 1<<32 {
		g.moves = planMoves[T](g.order)
	}
	return g
}

// planMoves covers the order with moves, each taking as many entries as lie
// within its reach. An elimination's orders are merged runs, which need few.
// It returns nil for an order that is too scattered.
func planMoves[T entry](order []int32) []kernel.Move {
	size := sizeOf[T]()
	reach := int32(kernel.MoveBytes / size)
	// The bytes of entry i of a move's source are numbered ramp + i·step: every CPU with shuffles is little-endian.
	ramp, step := T(binary.LittleEndian.Uint64([]byte{0, 1, 2, 3, 4, 5, 6, 7})), T(size)*(^T(0)/0xff)
	moves := make([]kernel.Move, 0, 3*len(order)/int(2*reach)+4)
	for j, end := 0, 0; j < len(order); j = end {
		low, high := order[j], order[j]
		for end = j + 1; end < len(order) && max(high, order[end])-min(low, order[end]) < reach; end++ {
			low, high = min(low, order[end]), max(high, order[end])
		}
		moves = append(moves, kernel.Move{From: uint32(low) * uint32(size), To: uint32(j) * uint32(size)})
		pick := entries[T](&moves[len(moves)-1].Pick[0], 0, end-j)
		for i, from := range order[j:end] {
			pick[i] = ramp + T(from-low)*step
		}
	}
	if 3*len(moves) >= 2*len(order) {
		return nil
	}
	return moves
}

func (g *gather[T]) Apply(s *block.Scratch, b block.Block) {
	defer s.Release(s.Mark())
	buffer := g.buffer(s)
	for i := range b.Rows {
		g.applyToRow(row[T](&b, i), row[T](&b, min(i+1, len(b.Rows)-1)), buffer)
	}
}

func (g *gather[T]) buffer(s *block.Scratch) []T {
	return block.Take[T](s, len(g.order)+kernel.MoveBytes)[:len(g.order)]
}

func (g *gather[T]) applyToRow(v, next, buffer []T) {
	if g.moves != nil {
		g.rows.Shuffle(kernel.Start(buffer), kernel.Start(v), kernel.Start(next), g.moves)
	} else {
		for j, from := range g.order {
			buffer[j] = v[from]
		}
	}
	copy(v[g.First:], buffer)
	if g.VacatedFrom < g.VacatedTo {
		clear(v[g.VacatedFrom:g.VacatedTo])
	}
}
