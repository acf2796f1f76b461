package words

import (
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/kernel"
)

// panel is Crout's elimination. The block stays as it is until Finish, and a
// row or column of the Schur complement is one kernel call away from it.
type panel[T entry] struct {
	*arithmetic[T]
	scratch *block.Scratch
	block   block.Block
	starts  []*byte // of the block's rows

	u, l        span[T] // the rows of U and the columns of L, with room for one in the making
	multipliers []T     // L again, row-major
	maxRank     int
	weights     []T // a column of U

	rank        int
	pivotOfRow  []int32 // −1 for none
	usedColumn  []uint8
	firstRow    int // rows before it hold pivots
	firstColumn int
	heldRow     int // the row of the Schur complement in u.vector(rank), or −1

	idleRows             int     // asked for since the last pivot
	batch, batchWeights  []*byte // MR rows of the Schur complement, and their multipliers
	batchFirst, batchEnd int
}

// Panel picks among three ways that give the same factors.
func (ar *arithmetic[T]) Panel(s *block.Scratch, b block.Block, maxRank int) block.Panel {
	// Above these sides, the product's kernel repays its packing.
	const mostForSingles, mostForDoubles, mostForWideScalars, mostForScalars = 128, 96, kernel.MaxScalarDepth, 32
	side, floats := max(len(b.Rows), b.Cols), ar.kernel.Floats
	switch {
	case ar.kernelOnly:
	case floats != nil && side <= mostForSingles && floats.Lane == 4:
		return newFloatPanel[T, float32](ar, s, b)
	case floats != nil && side <= mostForDoubles:
		return newFloatPanel[T, float64](ar, s, b)
	case side <= mostForScalars || side <= mostForWideScalars && sizeOf[T]() == 8:
		return newScalarPanel(ar, s, b, maxRank)
	}
	return ar.newPanel(s, b, maxRank)
}

func (ar *arithmetic[T]) newPanel(s *block.Scratch, b block.Block, maxRank int) block.Panel {
	rows := len(b.Rows)
	p := &panel[T]{
		arithmetic: ar, scratch: s, block: b, starts: rowTable[T](s, b),
		u: ar.newSpan(s, maxRank+1, b.Cols), l: ar.newSpan(s, maxRank+1, rows),
		multipliers: block.Take[T](s, rows*maxRank), maxRank: maxRank, weights: block.Take[T](s, maxRank),
		pivotOfRow: block.Take[int32](s, rows+1), usedColumn: block.Take[uint8](s, b.Cols+1), heldRow: -1,
	}
	p.batch, p.batchWeights = rowTable[T](s, block.Temporary(s, kernel.MR, p.u.width, 8*sizeOf[T]())), s.Pointers(kernel.MR)
	clear(p.multipliers)
	clear(p.usedColumn)
	for i := range p.pivotOfRow {
		p.pivotOfRow[i] = -1
	}
	return p
}

// schurRow leaves row i, known to be zero before column from, in the room for the next row of U.
func (p *panel[T]) schurRow(i, from int) []T {
	v, cols := p.u.vector(p.rank), p.block.Cols
	copy(v, row[T](&p.block, i))
	clear(v[cols:])
	if from < cols {
		p.u.subtract(v, p.multipliers[i*p.maxRank:][:p.rank], 0, from, cols)
	}
	clear(v[:from])
	return v[:cols]
}

// schurColumn leaves the rows [from, to) of column j in the room for the next column of L.
func (p *panel[T]) schurColumn(j, from, to int) []T {
	v := p.l.vector(p.rank)
	clear(v)
	readColumn(v[from:to], p.starts[from:to], j)
	weights := p.weights[:p.rank]
	readColumn(weights, p.u.rows, j)
	p.l.subtract(v, weights, 0, from, to)
	clear(v[:from])
	return v[:to]
}

func readColumn[T entry](column []T, rows []*byte, j int) {
	offset := j * sizeOf[T]()
	for i, start := range rows[:len(column)] {
		column[i] = *(*T)(unsafe.Add(unsafe.Pointer(start), offset))
	}
}

// RowLead expects more of the same after a few rows without a pivot, and then
// computes MR at a time, which costs less than half as much a row.
func (p *panel[T]) RowLead(i int) int {
	const patience = 3
	inBatch := i >= p.batchFirst && i < p.batchEnd
	if p.idleRows++; !inBatch && (p.idleRows <= patience || i+kernel.MR > len(p.starts) || p.firstColumn == p.block.Cols) {
		p.heldRow = i
		return leadingZeros(p.schurRow(i, p.firstColumn))
	}
	if !inBatch {
		p.computeBatch(i)
	}
	return p.firstColumn + leadingZeros(entries[T](p.batch[i-p.batchFirst], p.firstColumn, p.block.Cols-p.firstColumn))
}

func (p *panel[T]) computeBatch(first int) {
	cols := p.block.Cols
	for i, start := range p.batch {
		copy(entries[T](start, 0, cols), entries[T](p.starts[first+i], 0, cols))
		p.batchWeights[i] = kernel.Start(p.multipliers[(first+i)*p.maxRank:])
	}
	next := kernel.Upcoming{Rows: p.starts[first+kernel.MR : first+2*kernel.MR], Bytes: p.kernel.NR * sizeOf[T]()}
	p.u.subtractFromRows(p.batch, p.batchWeights, p.rank, p.firstColumn, cols, next)
	p.batchFirst, p.batchEnd = first, first+kernel.MR
}

func (p *panel[T]) ColumnLead(j, limit int) int {
	if p.firstRow >= limit {
		return limit
	}
	return leadingZeros(p.schurColumn(j, p.firstRow, limit))
}

func (p *panel[T]) Eliminate(i, j int) {
	if p.heldRow != i {
		p.schurRow(i, j)
	}
	rows := len(p.block.Rows)
	column := p.schurColumn(j, i, rows)
	p.l.scale(p.l.vector(p.rank), p.invert(uint64(column[i])), i, rows)
	multipliers, at, stride := p.multipliers, i*p.maxRank+p.rank, p.maxRank
	for _, multiplier := range column[i:] {
		multipliers[at] = multiplier
		at += stride
	}
	p.u.add(p.rank)
	p.l.add(p.rank)

	p.pivotOfRow[i], p.usedColumn[j] = int32(p.rank), 1
	p.rank, p.heldRow, p.idleRows, p.batchEnd = p.rank+1, -1, 0, 0
	for p.pivotOfRow[p.firstRow] >= 0 {
		p.firstRow++
	}
	for p.usedColumn[p.firstColumn] != 0 {
		p.firstColumn++
	}
}

func (p *panel[T]) Finish(columns []int32) {
	reorder := p.gather(columns)
	buffer := reorder.buffer(p.scratch)
	for i, pivot := range p.pivotOfRow[:len(p.block.Rows)] {
		out, multipliers := row[T](&p.block, i), p.multipliers[i*p.maxRank:]
		if pivot < 0 {
			clear(out[copy(out, multipliers[:p.rank]):])
			continue
		}
		copy(out, p.u.vector(int(pivot)))
		reorder.applyToRow(out, out, buffer)
		copy(out, multipliers[:pivot])
	}
}
