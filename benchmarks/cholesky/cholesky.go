// Package cholesky is a second client of dag and sched: a tiled float64 Cholesky
// factorization on gonum's BLAS, beside the same one written with errgroup.
package cholesky

import (
	"context"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
)

// Factor overwrites a with the lower triangular L for which A = L·Lᵀ. It submits
// the steps of the serial algorithm in order; the edges follow from their tiles.
func Factor(ctx context.Context, pool *sched.Pool, a Tiled) error {
	g := dag.New()
	g.PrioritizeCriticalPath()
	for k := range a {
		g.Add(func(context.Context) error { return potrf(a[k][k]) }).
			Writes(a[k][k]).Kind("potrf").Cost(1)
		for i := k + 1; i < len(a); i++ {
			g.Add(func(context.Context) error { trsm(a[i][k], a[k][k]); return nil }).
				Reads(a[k][k]).Writes(a[i][k]).Kind("trsm").Cost(3)
			g.Add(func(context.Context) error { syrk(a[i][i], a[i][k]); return nil }).
				Reads(a[i][k]).Writes(a[i][i]).Kind("syrk").Cost(3)
			for j := k + 1; j < i; j++ {
				g.Add(func(context.Context) error { gemm(a[i][j], a[i][k], a[j][k]); return nil }).
					Reads(a[i][k], a[j][k]).Writes(a[i][j]).Kind("gemm").Cost(6)
			}
		}
	}
	return pool.Run(ctx, g)
}
