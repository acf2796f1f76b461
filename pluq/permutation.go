package pluq

// Permutation stands for the square matrix with a one at (i, p[i]) for each i.
// Row i of P·X is thus row p[i] of X.
type Permutation []int

// Inverse returns the inverse, which is also the transpose.
func (p Permutation) Inverse() Permutation {
	inverse := make(Permutation, len(p))
	for i, j := range p {
		inverse[j] = i
	}
	return inverse
}
