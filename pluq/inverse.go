package pluq

import (
	"context"

	"github.com/pluqpar/pluqpar/tiles"
)

// Inverse returns the X with A·X = X·A = I, which is Qᵀ·U⁻¹·L⁻¹·Pᵀ. It returns
// an [ErrShape] unless A is square, and a *[SingularError] unless it has full rank.
func (d *Decomposition) Inverse(ctx context.Context, options ...Option) (*tiles.Matrix, error) {
	if err := requireSquare(d.Rows(), d.Cols(), "an inverse"); err != nil {
		return nil, err
	}
	if d.rank < d.Rows() {
		return nil, &SingularError{Size: d.Rows(), Rank: d.rank}
	}
	return d.EchelonTransform(ctx, ReducedRowEchelon, options...)
}

// invertL1 writes L₁⁻¹ into a zero r×r matrix.
func (d *Decomposition) invertL1(w *work, x *tiles.Matrix) {
	setUnitDiagonal(x)
	w.solveLeft(d.l1(), x)
}

// invertU1 writes U₁⁻¹ into a zero r×r matrix.
func (d *Decomposition) invertU1(w *work, x *tiles.Matrix) {
	setUnitDiagonal(x)
	w.solveLeft(d.u1(), x)
}
