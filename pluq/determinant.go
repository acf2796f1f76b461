package pluq

// Determinant returns det A = det P · det Q · ∏ Uₖₖ, in [0, p). That of a 0×0
// matrix is 1. It returns an [ErrShape] unless A is square.
func (d *Decomposition) Determinant() (uint64, error) {
	if err := requireSquare(d.Rows(), d.Cols(), "a determinant"); err != nil || d.rank < d.Rows() {
		return 0, err
	}
	field, determinant := d.Field(), uint64(1)
	for k := range d.rank {
		determinant = field.Mul(determinant, d.packed.At(k, k))
	}
	if Permutation(d.rows).odd() != Permutation(d.cols).odd() {
		determinant = field.Neg(determinant)
	}
	return determinant, nil
}

func requireSquare(rows, cols int, answer string) error {
	if rows != cols {
		return shapeErrorf("only a square matrix has %s, and this one is %d×%d", answer, rows, cols)
	}
	return nil
}
