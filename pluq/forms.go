package pluq

import "github.com/pluqpar/pluqpar/tiles"

// Factors is a factorisation of an m×n matrix A of rank r that shows A's rank
// profile matrix: a *[Decomposition], *[PLUQ], *[LEU], *[CUP], *[PLE] or *[Bruhat].
type Factors interface {
	// prove checks all that the form promises but the product, and lists the factors.
	prove(p *proof)
}

// PLUQ is A = P·L·U·Q. Each column of P·L starts at its pivot's row, and each
// row of U·Q at its pivot's column.
type PLUQ struct {
	P Permutation   // m×m
	L *tiles.Matrix // m×r unit lower triangular
	U *tiles.Matrix // r×n upper triangular, with a nonzero diagonal
	Q Permutation   // n×n
}

// LEU is A = L·E·U.
type LEU struct {
	L *tiles.Matrix     // m×m unit lower triangular; column i is the identity's if row i of A has no pivot
	E RankProfileMatrix // m×n
	U *tiles.Matrix     // n×n invertible upper triangular; row j is the identity's if column j of A has no pivot
}

// CUP is A = C·U·P. Each row of U·P starts at its pivot's column.
type CUP struct {
	C *tiles.Matrix // m×r in column echelon form
	U *tiles.Matrix // r×n unit upper triangular
	P Permutation   // n×n
}

// PLE is A = P·L·E. Each column of P·L starts at its pivot's row.
type PLE struct {
	P Permutation   // m×m
	L *tiles.Matrix // m×r unit lower triangular
	E *tiles.Matrix // r×n in row echelon form
}

// Bruhat is A = C·F·E, the generalised Bruhat form. A pivot lies in the row
// where column k of C starts, and in the column where row F[k] of E starts.
type Bruhat struct {
	C *tiles.Matrix // m×r in column echelon form, each column starting with a one
	F Permutation   // r×r
	E *tiles.Matrix // r×n in row echelon form
}
