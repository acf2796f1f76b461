package block

import "github.com/pluqpar/pluqpar/tiles/internal/isa"

// Storage moves entries of one width. Calls that touch different entries may
// run concurrently, even where those entries share a word.
type Storage interface {
	At(b Block, i, j int) uint64
	// Set and WriteRow reduce what they are given.
	Set(b Block, i, j int, value uint64)
	ReadRow(b Block, i, j int, dst []uint64)
	WriteRow(b Block, i, j int, src []uint64)
	// Copy and Transpose take blocks that share no entry.
	Copy(dst, src Block)
	Transpose(dst, src Block)
	Clear(b Block)
	IsZero(b Block) bool
}

// Sign says whether a term is added or subtracted.
type Sign int

// The two signs, usable as indices.
const (
	Plus Sign = iota
	Minus
)

// Triangle says which part of a square block is meant.
type Triangle struct {
	Upper bool
	Unit  bool // the diagonal is taken to be ones, and is not read
}

// Arithmetic computes on blocks over one field with one kernel, on the calling
// goroutine. It is stateless, and concurrent as Storage is. No block is empty.
type Arithmetic interface {
	Shape() Shape

	// MulAdd sets c ← c ± a·b. The operands share no entry with c, except
	// that c may be a or b itself when the other is a square of side at most
	// Shape.Diagonal.
	MulAdd(s *Scratch, c, a, b Block, sign Sign)

	// Add sets dst ← x ± y. dst may be x or y.
	Add(s *Scratch, dst, x, y Block, sign Sign)

	// Invert sets the whole of dst to T⁻¹ − I, for the invertible triangle T
	// of t, whose side is at most Shape.Diagonal. Solving with T is then a
	// MulAdd in place.
	Invert(s *Scratch, dst, t Block, part Triangle)

	// Gather prepares the move of column order[j] to place j, for each j.
	// The indices are distinct. The columns from len(order) on end as zero if
	// those that order leaves out were zero, and are otherwise unspecified.
	Gather(order []int32) Gather

	// Panel starts the elimination of at most maxRank pivots from a small block,
	// which does not change before Finish. It holds memory of s until the
	// caller releases a mark taken before.
	Panel(s *Scratch, b Block, maxRank int) Panel

	// FactorDiagonal does what a Panel does with the pivots (0, 0), (1, 1), … if
	// those are all that a small block has. If not, or if that is no quicker, it
	// leaves the block as it was. It holds memory of s as Panel does.
	FactorDiagonal(s *Scratch, b *Block) (rank int, done bool)

	// EliminateTiny answers for a batch of matrices with sides of at most 64.
	EliminateTiny(s *Scratch, b Batch)
}

// Batch is a block whose rows each hold an M×N matrix, and room for what is found of each.
type Batch struct {
	Block
	M, N         int
	Ranks        []int
	Determinants []uint64 // nil if they are not wanted
}

// Gather is a column permutation prepared for many rows.
type Gather interface {
	Apply(s *Scratch, b Block)
}

// Panel is the arithmetic of a left-looking elimination. The caller searches;
// the panel computes rows and columns of the Schur complement, that is of the
// block less the outer products of the pivots so far. Indices are the block's
// own throughout.
type Panel interface {
	// RowLead returns the column of the first nonzero in row i of the Schur
	// complement, or the number of columns.
	RowLead(i int) int

	// ColumnLead returns the row of the first nonzero in column j of the
	// Schur complement if it is below limit, or else limit.
	ColumnLead(j, limit int) int

	// Eliminate takes (i, j) as the next pivot. It must lead both its row and
	// its column of the Schur complement.
	Eliminate(i, j int)

	// Finish overwrites the block with the factors, its columns in the given
	// order, which starts with the pivots' columns. Rows stay in place. The
	// row of pivot k gets k multipliers and then its row of U; any other row
	// gets one multiplier a pivot and then zeros.
	Finish(columns []int32)
}

// Shape describes a kernel to those who cut work into tiles.
type Shape struct {
	Name     string
	Set      isa.Set
	MR, NR   int     // rows and columns of C in registers
	KC, NC   int     // rows and columns of B packed at a time
	Diagonal int     // the largest triangle that Invert takes
	Rate     float64 // roughly, multiply-adds a nanosecond
	Strassen int     // the least side at which a Strassen–Winograd step gains
}
