package kernel

import "unsafe"

const (
	// FloatVector is the number of bytes that a row of floats is a multiple of.
	FloatVector = 32
	// MaxFloatRow is the longest such row, in bytes.
	MaxFloatRow = 1024
)

// Floats is the vector code of a right-looking elimination on a small block, held
// as rows of floats. Those are exact integers, congruent to the Schur complement,
// and are reduced only when they are needed. Offsets and lengths are in bytes.
type Floats struct {
	Lane  int // 4 for float32, and 8 for float64
	Depth int // how many updates a row can take before it must be reduced

	load      func(work *byte, rows **byte, count, bytes int, k *byte)
	lead      func(dst, row, live *byte, from, bytes int, k *byte) int
	update    func(work *byte, rows *int32, count int, pivotRow, live, pivotLane *byte, column, bytes int, inverse uint64, k *byte)
	finish    func(work *byte, count, bytes, halfBytes int, rowSteps, columnSteps, inverses, k *byte)
	tiny      func(work, masks, results *byte, maskBytes, rowBytes int, k *byte)
	constants *constants
	diagonalRoutines
}

// edge is zeros, ones and zeros, so that a window on it is a mask.
var edge = func() (e [FloatVector + MaxFloatRow + FloatVector]byte) {
	for i := range MaxFloatRow {
		e[FloatVector+i] = 0xff
	}
	return e
}()

// oneLane has a lane of ones after a vector of zeros, for lanes of 4 and of 8 bytes.
var oneLane = [2][2 * FloatVector]byte{
	{FloatVector: 0xff, 0xff, 0xff, 0xff},
	{FloatVector: 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff},
}

// Load converts the rows into work, each to the length of live. It sets live to
// a mask of their first cols columns.
func (f *Floats) Load(work, live []byte, rows []*byte, cols int) {
	copy(live, edge[FloatVector+MaxFloatRow-cols*f.Lane:])
	f.load(&work[0], &rows[0], len(rows), len(live), f.constants.address())
}

// Lead sets dst to the row, reduced and masked by live, from the vector that
// holds the offset from on. It returns the offset of the first nonzero there, or len(live).
func (f *Floats) Lead(dst, row *byte, live []byte, from int) int {
	return f.lead(dst, row, &live[0], from&-FloatVector, len(live), f.constants.address())
}

// Reduce makes room in a row for Depth more updates.
func (f *Floats) Reduce(row []byte) {
	f.Lead(&row[0], &row[0], edge[FloatVector:][:len(row)], 0)
}

// Update eliminates a column from the given rows of work, with a pivot row that
// Lead wrote, and takes the column out of live. The rows keep their entries in it,
// which are their multipliers times the pivot. The pivot row is lost.
func (f *Floats) Update(work *byte, rows []int32, pivotRow *byte, live []byte, column int, inverse uint64) {
	pivotLane := &oneLane[f.Lane>>3&1][FloatVector-column&(FloatVector-1)]
	f.update(work, unsafe.SliceData(rows), len(rows), pivotRow, &live[0], pivotLane, column, len(live), inverse, f.constants.address())
}

// Finish turns each row of work into residues of entry bytes, from its start on. A
// residue is times its column's inverse if the column's step is less than the row's.
func (f *Floats) Finish(work *byte, count, bytes, entry int, rowSteps, columnSteps, inverses *byte) {
	f.finish(work, count, bytes, FloatVector/2*entry/f.Lane, rowSteps, columnSteps, inverses, f.constants.address())
}

// Tiny eliminates an m×n matrix of residues in each lane of work, row after row,
// with room for m vectors in masks. For each column, results gets a vector of the
// pivots, zero for none, and one of their rows. Then it gets one of the ranks.
func (f *Floats) Tiny(work, masks, results *byte, m, n int) {
	f.tiny(work, masks, results, m*FloatVector, n*FloatVector, f.constants.address())
}
