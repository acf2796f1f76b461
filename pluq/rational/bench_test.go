package rational_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/pluqpar/pluqpar/pluq/rational"
)

func uniform(rows, cols, bits int) *rational.Matrix {
	a, half := must(rational.NewMatrix(rows, cols)), new(big.Int).Lsh(big.NewInt(1), uint(bits-1))
	random, bytes := rand.NewChaCha8([32]byte{byte(cols)}), make([]byte, bits/8)
	for k := range rows * cols {
		must(random.Read(bytes))
		x := new(big.Int).SetBytes(bytes)
		a.Set(k/cols, k%cols, new(big.Rat).SetInt(x.Sub(x, half)))
	}
	return a
}

func BenchmarkAnswers(b *testing.B) {
	ctx, large, column := b.Context(), uniform(1000, 1000, 8), uniform(1000, 1, 8)
	long, small, wide, tiny := uniform(200, 200, 256), uniform(200, 200, 8), uniform(400, 440, 8), uniform(10, 10, 8)
	halfRank := must(rational.Mul(ctx, uniform(1000, 500, 8), uniform(500, 1000, 8)))
	for _, job := range []struct {
		name string
		run  func()
	}{
		{"det", func() { must(rational.Determinant(ctx, large)) }},
		{"longDet", func() { must(rational.Determinant(ctx, long)) }},
		{"solve", func() { must(rational.Solve(ctx, large, column)) }},
		{"inverse", func() { must(rational.Inverse(ctx, small)) }},
		{"tinyInverse", func() { must(rational.Inverse(ctx, tiny)) }},
		{"nullSpace", func() { must(rational.NullSpace(ctx, wide)) }},
		{"rank", func() { must(rational.Rank(ctx, halfRank)) }},
		{"product", func() { must(rational.Mul(ctx, large, large)) }},
		{"longProduct", func() { must(rational.Mul(ctx, long, long)) }},
	} {
		b.Run(job.name, func(b *testing.B) {
			for b.Loop() {
				job.run()
			}
		})
	}
}
