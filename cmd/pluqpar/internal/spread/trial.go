package spread

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"runtime"
	"time"

	"github.com/pluqpar/pluqpar/tiles"
)

// A Trial is a random matrix A that is eliminated again and again.
//
// No copy is kept to check the result against. Instead A gets a few more columns
// B = A·Y, and each process sends a probe: random combinations of its rows of
// [A B]. The X that the result gives for A·X = B must satisfy all the probes.
type Trial struct {
	job    *Job
	field  tiles.Field
	recipe tiles.Recipe
	probes []reply
}

// NewTrial generates nothing yet.
func (j *Job) NewTrial(field tiles.Field, recipe tiles.Recipe) *Trial {
	return &Trial{job: j, field: field, recipe: recipe}
}

// checkColumns is how many make a fault pass unseen less than once in a million times.
func checkColumns(f tiles.Field) int { return 20/(bits.Len64(f.Modulus())-1) + 1 }

// Run generates the matrix in place, and times its elimination.
func (t *Trial) Run(ctx context.Context) (elapsed time.Duration, loads []Load, err error) {
	if t.probes, err = t.job.all(ctx, order{Step: generate, Modulus: t.field.Modulus(), Recipe: t.recipe}); err != nil {
		return 0, nil, err
	}
	start := time.Now()
	replies, err := t.job.all(ctx, order{Step: eliminate})
	elapsed = time.Since(start)
	for _, r := range replies {
		loads = append(loads, r.Load)
	}
	if err == nil && t.job.elimination.Rank() != t.recipe.Rank {
		err = fmt.Errorf("wrong result: rank %d for a matrix of rank %d", t.job.elimination.Rank(), t.recipe.Rank)
	}
	return elapsed, loads, err
}

// Check tests the result of the last run.
func (t *Trial) Check(ctx context.Context) error {
	n, k := t.recipe.Cols, checkColumns(t.field)
	x, err := t.job.Solve(ctx)
	if err != nil {
		return err
	}
	probe, err := tiles.NewMatrix(t.field, k, n+k)
	if err != nil {
		return err
	}
	for _, r := range t.probes {
		if err := probe.SetPacked(r.Probe); err != nil {
			return err
		}
		residual := probe.View(0, n, k, k)
		if err := tiles.MulSub(ctx, residual, probe.View(0, 0, k, n), x, t.job.app.TilesOptions()...); err != nil {
			return err
		}
		if !residual.IsZero() {
			return errors.New("wrong result: its solution does not satisfy the system")
		}
	}
	return nil
}

// generate makes this process's rows of [A B], and returns their probe, packed.
func (p *part) generate(ctx context.Context, o order) ([]byte, error) {
	field, err := tiles.NewField(o.Modulus)
	if err != nil {
		return nil, err
	}
	r, n, k := o.Recipe, o.Recipe.Cols, checkColumns(field)
	p.a, p.elimination = p.layOut(field, r.Rows, n+k), nil
	p.a.RightHandSides = k
	runtime.GC() // the last run's rows go before the next come
	own, picked, err := p.makeSlabs(r)
	if err != nil {
		return nil, err
	}
	defer runtime.GC() // nor is the generator's garbage to be timed
	options, m := p.app.TilesOptions(), len(picked)
	a, b := own.View(0, 0, m, n), own.View(0, n, m, k)
	if err := r.FillRows(ctx, a, picked, options...); err != nil {
		return nil, err
	}
	y, yErr := tiles.RandomDense(ctx, field, n, k, min(n, k), ^r.Seed, options...)
	weights, weightsErr := tiles.RandomDense(ctx, field, k, m, min(k, m), ^r.Seed-1, options...)
	probe, probeErr := tiles.NewMatrix(field, k, n+k)
	if err := errors.Join(yErr, weightsErr, probeErr); err != nil {
		return nil, err
	}
	if err := errors.Join(tiles.MulAdd(ctx, b, a, y, options...), tiles.MulAdd(ctx, probe, weights, own, options...)); err != nil {
		return nil, err
	}
	return probe.AppendPacked(nil), nil
}

// makeSlabs makes them as views of one matrix, and tells which rows of the whole it has.
func (p *part) makeSlabs(r tiles.Recipe) (own *tiles.Matrix, picked []int, err error) {
	const batch, perRow = 512, 16 // of the generator: the columns of a factor, and the bytes of its indices
	if err := p.hold(p.a); err != nil {
		return nil, nil, err
	}
	rows := p.ownRows(p.a)
	factors, err := tiles.MatrixBytes(p.a.Field, rows, min(batch, r.Rank))
	if err != nil {
		return nil, nil, err
	}
	factors += uint64(r.Cols)*uint64(min(batch, r.Rank)*p.a.Field.Bits())/8 + perRow*uint64(r.Rows)
	if err := p.app.Budget.Reserve("generating it", factors); err != nil {
		return nil, nil, err
	}
	p.held += factors
	if own, err = tiles.NewMatrix(p.a.Field, rows, p.a.Cols); err != nil {
		return nil, nil, err
	}
	for top, height := range p.a.Own(p.app.Crew) {
		p.a.Slabs = append(p.a.Slabs, own.View(len(picked), 0, height, p.a.Cols))
		for i := range height {
			picked = append(picked, top+i)
		}
	}
	return own, picked, nil
}
