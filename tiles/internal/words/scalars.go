package words

import (
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/kernel"
)

// scalarPanel is Crout's elimination in scalar dot products, one for each entry
// that is needed. On a small block that beats packing operands for a kernel.
type scalarPanel[T entry] struct {
	*arithmetic[T]
	starts       []*byte // of the block's rows
	cols, stride int

	l, u         []uint64 // stride entries for each row, and for each column; see kernel.Scalars
	upper        []uint64 // the rows of U as they are, with room for one in the making
	column       []uint64
	pivotOfRow   []int32 // −1 for none
	open, unused []int32 // the rows that may still hold a pivot, and the columns that hold none, in order

	rank    int
	heldRow int // the row of the Schur complement in the room of upper, or −1
}

func newScalarPanel[T entry](ar *arithmetic[T], s *block.Scratch, b block.Block, maxRank int) block.Panel {
	rows, cols, stride := len(b.Rows), b.Cols, maxRank+1 // with room for one in the making
	words, indices := block.Take[uint64](s, (rows+2*cols)*stride+rows), block.Take[int32](s, 2*rows+cols)
	p := block.Reuse[scalarPanel[T]](s)
	p.arithmetic, p.starts, p.cols, p.stride, p.rank, p.heldRow = ar, s.Pointers(rows), cols, stride, 0, -1
	p.column, p.l, p.u, p.upper = words[:rows], words[rows:], words[rows+rows*stride:], words[rows+(rows+cols)*stride:]
	p.pivotOfRow, p.open, p.unused = indices[:rows], indices[rows:2*rows], indices[2*rows:]
	clear(p.l[:rows*stride]) // a row above a pivot gets no multiplier from it
	for i := range p.starts {
		p.starts[i], p.pivotOfRow[i], p.open[i] = kernel.Start(row[T](&b, i)), -1, int32(i)
	}
	for j := range p.unused {
		p.unused[j] = int32(j)
	}
	return p
}

func (p *scalarPanel[T]) RowLead(i int) int {
	at, found := place(p.open, i)
	if !found {
		return p.cols
	}
	v, original := p.upper[p.rank*p.cols:][:p.cols], entries[T](p.starts[i], 0, p.cols)
	for _, j := range p.unused {
		v[j] = uint64(original[j])
	}
	p.kernel.Scalars.Row(v, p.unused, p.l[i*p.stride:][:p.rank], p.u, p.stride)
	p.heldRow = i
	for _, j := range p.unused {
		if v[j] != 0 {
			return int(j)
		}
	}
	p.open = without(p.open, at)
	return p.cols
}

// schurColumn leaves the given rows of column j in p.column, and times factor as the next column of L.
func (p *scalarPanel[T]) schurColumn(j int, rows []int32, factor uint64) {
	for _, i := range rows {
		p.column[i] = uint64(entries[T](p.starts[i], j, 1)[0])
	}
	p.kernel.Scalars.Column(p.column, rows, p.u[j*p.stride:][:p.rank], p.l, p.stride, factor)
}

func (p *scalarPanel[T]) ColumnLead(j, limit int) int {
	if _, unused := place(p.unused, j); !unused {
		return limit
	}
	for at, i := range p.open {
		if int(i) >= limit {
			break
		}
		if p.schurColumn(j, p.open[at:at+1], 0); p.column[i] != 0 {
			return int(i)
		}
	}
	return limit
}

func (p *scalarPanel[T]) Eliminate(i, j int) {
	if p.heldRow != i {
		p.RowLead(i)
	}
	at, _ := place(p.open, i)
	column, _ := place(p.unused, j)
	p.open, p.unused = without(p.open, at), without(p.unused, column)
	if below := p.open[at:]; len(below) > 0 {
		p.schurColumn(j, below, p.invert(p.upper[p.rank*p.cols+j]))
	}
	p.pivotOfRow[i] = int32(p.rank)
	p.rank, p.heldRow = p.rank+1, -1
}

func (p *scalarPanel[T]) Finish(columns []int32) {
	moved := block.ReachOf(columns)
	for i, start := range p.starts {
		out, pivot := entries[T](start, 0, p.cols), int(p.pivotOfRow[i])
		multipliers := pivot
		if pivot < 0 {
			multipliers = p.rank
			clear(out[p.rank:])
		} else {
			v := p.upper[pivot*p.cols:][:p.cols]
			convert(out[pivot:], v[pivot:])
			for j := max(pivot, moved.First); j < moved.End; j++ {
				out[j] = T(v[columns[j]])
			}
		}
		convert(out, p.l[i*p.stride:][:multipliers])
	}
}

// convert is copy for entries whose types may differ. All of src must fit.
func convert[To, From entry](dst []To, src []From) {
	dst = dst[:len(src)]
	if sizeOf[To]() == sizeOf[From]() {
		copy(dst, unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(src))), len(src)))
		return
	}
	for j, value := range src {
		dst[j] = To(value)
	}
}
