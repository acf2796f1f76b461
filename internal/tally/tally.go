// Package tally counts the modular reductions that the kernels really do, for
// comparison with the paper's count. Operations of package tiles that start under
// a context made by [With] get kernels that count; all others run untouched.
// Their base cases all go through those kernels, left-looking as in the paper.
package tally

import (
	"context"
	"sync/atomic"
)

// Reductions counts the sums that a kernel reduces and stores, those that only
// pad a vector included. Packed bits need none. Additions, which subtract p at
// most once, and the few scalar operations for each pivot are not counted.
type Reductions struct {
	Products   atomic.Int64 // updates, including those inside a triangular solve
	Diagonals  atomic.Int64 // applying the inverse of a block on a triangle's diagonal
	Inversions atomic.Int64 // computing that inverse
	BaseCases  atomic.Int64
}

// Total returns the sum of the counts.
func (r *Reductions) Total() int64 {
	return r.Products.Load() + r.Diagonals.Load() + r.Inversions.Load() + r.BaseCases.Load()
}

type key struct{}

// With returns a context under which reductions are added to r.
func With(ctx context.Context, r *Reductions) context.Context {
	return context.WithValue(ctx, key{}, r)
}

// From returns the counts of a context, or nil.
func From(ctx context.Context) *Reductions {
	r, _ := ctx.Value(key{}).(*Reductions)
	return r
}
