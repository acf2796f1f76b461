package pluq

import "slices"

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

func (p Permutation) valid() bool {
	seen := make([]bool, len(p))
	for _, j := range p {
		if j < 0 || j >= len(p) || seen[j] {
			return false
		}
		seen[j] = true
	}
	return true
}

// odd reports whether the determinant is −1.
func (p Permutation) odd() bool {
	seen := make([]bool, len(p))
	swaps := 0
	for start := range p {
		for i := start; !seen[i]; i = p[i] {
			seen[i] = true
			if i != start {
				swaps++
			}
		}
	}
	return swaps%2 == 1
}

func identity(n int) Permutation {
	p := make(Permutation, n)
	for i := range p {
		p[i] = i
	}
	return p
}

// sortingOrder returns the p for which keys[p[0]], keys[p[1]], … increase.
func sortingOrder(keys []int) Permutation {
	p := identity(len(keys))
	slices.SortFunc(p, func(x, y int) int { return keys[x] - keys[y] })
	return p
}
