package cholesky

import "golang.org/x/sync/errgroup"

// FactorWithBarriers is [Factor] on errgroup, which has no edges: each step
// waits for all of the one before.
func FactorWithBarriers(workers int, a Tiled) error {
	var step errgroup.Group
	step.SetLimit(workers)
	for k := range a {
		if err := potrf(a[k][k]); err != nil {
			return err
		}
		for i := k + 1; i < len(a); i++ {
			step.Go(func() error { trsm(a[i][k], a[k][k]); return nil })
		}
		if err := step.Wait(); err != nil {
			return err
		}
		for i := k + 1; i < len(a); i++ {
			step.Go(func() error { syrk(a[i][i], a[i][k]); return nil })
			for j := k + 1; j < i; j++ {
				step.Go(func() error { gemm(a[i][j], a[i][k], a[j][k]); return nil })
			}
		}
		if err := step.Wait(); err != nil {
			return err
		}
	}
	return nil
}
