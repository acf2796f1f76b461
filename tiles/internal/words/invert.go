package words

import "github.com/pluqpar/pluqpar/tiles/internal/block"

// Invert finds the rows of X = T⁻¹ by substitution: Xᵢ = (eᵢ − Σ Tᵢₖ·Xₖ) / Tᵢᵢ.
func (ar *arithmetic[T]) Invert(s *block.Scratch, dst, t block.Block, part block.Triangle) {
	defer s.Release(s.Mark())
	n := t.Cols
	for i := range n { // the substitution would wait for each row in turn
		prefetchRow[T](&t, i)
	}
	x := ar.newSpan(s, n, n)
	var inverses []uint64
	if !part.Unit {
		inverses = ar.invertDiagonal(s, t)
	}
	for step := range n {
		i, weights, first, from, to := step, row[T](&t, step)[:step], 0, 0, step+1
		if part.Upper {
			i = n - 1 - step
			weights, first, from, to = row[T](&t, i), i+1, i, n
		}
		xi := x.vector(i)
		clear(xi)
		xi[i] = 1
		x.subtract(xi, weights, first, from, to)
		if !part.Unit {
			x.scale(xi, inverses[i], from, to)
		}
		x.add(i)
		out := row[T](&dst, i)
		copy(out, xi)
		out[i] = T(ar.modulus.Sub(uint64(xi[i]), 1))
	}
}

// invertDiagonal inverts the product of the entries once, and unwinds it.
func (ar *arithmetic[T]) invertDiagonal(s *block.Scratch, t block.Block) []uint64 {
	m, inverses := ar.modulus, block.Take[uint64](s, t.Cols)
	product := uint64(1)
	for i := range inverses {
		inverses[i], product = product, m.Mul(product, ar.At(t, i, i))
	}
	product = ar.invert(product)
	for i := t.Cols - 1; i >= 0; i-- {
		inverses[i], product = m.Mul(inverses[i], product), m.Mul(product, ar.At(t, i, i))
	}
	return inverses
}
