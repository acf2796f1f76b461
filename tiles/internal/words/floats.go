package words

import (
	"slices"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/kernel"
)

// floatPanel is a right-looking elimination, for a block that stays in the cache
// as floats. It needs no packing, and a pivot costs two calls.
type floatPanel[T entry, F float32 | float64] struct {
	*arithmetic[T]
	floats *kernel.Floats
	starts []*byte // of the block's rows
	cols   int

	width    int // of a row of work
	work     []F // the complement, with the unscaled factors in the pivots' rows and columns
	pivotRow []F
	live     []byte  // a mask of the columns without a pivot
	open     []int32 // the rows that hold no pivot and are not known to be zero, in order

	// When each row and column got its pivot, or never; and the inverse of a column's.
	rowSteps, columnSteps, inverses []F

	rank, room  int // room is for updates, until the rows must be reduced
	firstColumn int // columns before it hold pivots
	heldRow     int // the row in pivotRow, or −1
}

// never is a step after all others.
const never = 1 << 20

func newFloatPanel[T entry, F float32 | float64](ar *arithmetic[T], s *block.Scratch, b block.Block) block.Panel {
	lane, rows := int(unsafe.Sizeof(F(0))), len(b.Rows)
	bytes := (b.Cols*lane + kernel.FloatVector - 1) & -kernel.FloatVector
	width := bytes / lane
	memory := block.Take[byte](s, (rows+4)*bytes+rows*(lane+4))
	all := entries[F](&memory[0], 0, (rows+4)*width+rows)

	p := block.Reuse[floatPanel[T, F]](s)
	p.arithmetic, p.floats, p.starts, p.cols, p.width = ar, ar.kernel.Floats, s.Pointers(rows), b.Cols, width
	p.live, p.pivotRow, p.columnSteps, p.inverses = memory[:bytes], all[width:2*width], all[2*width:3*width], all[3*width:4*width]
	p.work, p.rowSteps = all[4*width:][:rows*width], all[(rows+4)*width:]
	p.open = entries[int32](&memory[len(all)*lane], 0, rows)
	p.rank, p.room, p.firstColumn, p.heldRow = 0, p.floats.Depth, 0, -1
	for i := range p.starts {
		p.starts[i], p.open[i], p.rowSteps[i] = kernel.Start(row[T](&b, i)), int32(i), never
	}
	for j := range p.columnSteps {
		p.columnSteps[j], p.inverses[j] = never, 1
	}
	block.DeclareRead(b, 8*sizeOf[T]())
	p.floats.Load(memory[4*bytes:], p.live, p.starts, b.Cols)
	return p
}

func address[F float32 | float64](x *F) *byte { return (*byte)(unsafe.Pointer(x)) }

// place returns where a row is among the open ones, or would be. Most often it is the first.
func place(open []int32, i int) (int, bool) {
	if len(open) > 0 && int(open[0]) == i {
		return 0, true
	}
	return slices.BinarySearch(open, int32(i))
}

// without drops a row, moving those before it.
func without(open []int32, at int) []int32 {
	for ; at > 0; at-- {
		open[at] = open[at-1]
	}
	return open[1:]
}

func (p *floatPanel[T, F]) RowLead(i int) int {
	at, found := place(p.open, i)
	if !found || p.firstColumn == p.cols {
		return p.cols
	}
	lane := int(unsafe.Sizeof(F(0)))
	p.heldRow = i
	j := p.floats.Lead(address(&p.pivotRow[0]), address(&p.work[i*p.width]), p.live, p.firstColumn*lane) / lane
	if j >= p.cols {
		p.open = without(p.open, at)
		return p.cols
	}
	return j
}

func (p *floatPanel[T, F]) ColumnLead(j, limit int) int {
	if p.columnSteps[j] != never {
		return limit
	}
	for _, i := range p.open {
		if int(i) >= limit {
			break
		}
		if x := int64(p.work[int(i)*p.width+j]); p.modulus.Reduce(uint64(max(x, -x))) != 0 {
			return int(i)
		}
	}
	return limit
}

func (p *floatPanel[T, F]) Eliminate(i, j int) {
	if p.heldRow != i {
		p.RowLead(i)
	}
	at, _ := place(p.open, i)
	p.open = without(p.open, at)
	if p.room == 0 {
		for _, i := range p.open {
			p.floats.Reduce(entries[byte](address(&p.work[int(i)*p.width]), 0, len(p.live)))
		}
		p.room = p.floats.Depth
	}
	pivot := int64(p.pivotRow[j])
	inverse := p.invert(uint64(pivot) + p.modulus.P&uint64(pivot>>63))
	p.floats.Update(address(&p.work[0]), p.open[at:], address(&p.pivotRow[0]), p.live, j*int(unsafe.Sizeof(F(0))), inverse)

	p.rowSteps[i], p.columnSteps[j], p.inverses[j] = F(p.rank), F(p.rank), F(int64(inverse))
	p.rank, p.room, p.heldRow = p.rank+1, p.room-1, -1
	for p.firstColumn < p.cols && p.live[p.firstColumn*int(unsafe.Sizeof(F(0)))] == 0 {
		p.firstColumn++
	}
}

func (p *floatPanel[T, F]) Finish(columns []int32) {
	p.floats.Finish(address(&p.work[0]), len(p.starts), len(p.live), sizeOf[T](), address(&p.rowSteps[0]), address(&p.columnSteps[0]), address(&p.inverses[0]))
	moved := block.ReachOf(columns)
	for i, start := range p.starts {
		out, factors := entries[T](start, 0, p.cols), entries[T](address(&p.work[i*p.width]), 0, p.cols)
		if p.rowSteps[i] == never {
			for k, j := range columns[:p.rank] {
				out[k] = factors[j]
			}
			clear(out[p.rank:])
			continue
		}
		copy(out, factors)
		for j := moved.First; j < moved.End; j++ {
			out[j] = factors[columns[j]]
		}
	}
}
