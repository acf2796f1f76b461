// Package spread holds a matrix in the processes of a crew, for package cluster.
//
// The methods of a [Job] are for the first process. Each gives one order, which
// every process then carries out on its own part, within its own budget.
package spread

import (
	"context"
	"errors"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/crew"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/cluster"
	"github.com/pluqpar/pluqpar/tiles"
)

// A Job is the matrix A of a crew, as its first process sees it.
type Job struct{ part }

// Start has every process take its seat.
func Start(ctx context.Context, a *cli.App) (*Job, error) {
	j := &Job{part{app: a}}
	_, err := j.lead(ctx, order{Step: sit, Seats: a.Seats}, func() (reply, error) { return reply{}, nil })
	return j, err
}

// Follow carries out the orders of the first process.
func Follow(ctx context.Context, a *cli.App) error {
	p := &part{app: a}
	return crew.Follow(ctx, a.Crew, func(o order) (reply, error) { return p.carryOut(ctx, o) })
}

// lead gives an order in which the first process has a part of its own.
func (j *Job) lead(ctx context.Context, o order, own func() (reply, error)) ([]reply, error) {
	return crew.Lead(ctx, j.app.Crew, o, own)
}

// all gives one that is the same for every process.
func (j *Job) all(ctx context.Context, o order) ([]reply, error) {
	return j.lead(ctx, o, func() (reply, error) { return j.carryOut(ctx, o) })
}

// Shape returns that of A.
func (j *Job) Shape() cli.Shape { return cli.Shape{Field: j.a.Field, Rows: j.a.Rows, Cols: j.a.Cols} }

// Cut replaces A by a leading block.
func (j *Job) Cut(ctx context.Context, rows, cols int) error {
	_, err := j.all(ctx, order{Step: cut, Rows: rows, Cols: cols})
	return err
}

// Transpose replaces A by its transpose.
func (j *Job) Transpose(ctx context.Context) error {
	_, err := j.all(ctx, order{Step: transpose})
	return err
}

// Augment replaces A by [A B].
func (j *Job) Augment(ctx context.Context, b *tiles.Matrix) error {
	_, err := j.lead(ctx, order{Step: augment, Cols: b.Cols()}, func() (reply, error) { return reply{}, j.augment(ctx, b, b.Cols()) })
	return err
}

// Eliminate uses up A. Only those methods of the result that send nothing are for the caller.
func (j *Job) Eliminate(ctx context.Context) (*cluster.Elimination, error) {
	j.bar = j.app.StartBar("eliminating")
	defer j.bar.Stop()
	_, err := j.all(ctx, order{Step: eliminate})
	return j.elimination, err
}

// NullSpace follows Eliminate. The caller has counted the result against the budget.
func (j *Job) NullSpace(ctx context.Context) (*tiles.Matrix, error) {
	_, err := j.all(ctx, order{Step: nullSpace})
	return j.result, err
}

// Solve is NullSpace for the solution, after Augment.
func (j *Job) Solve(ctx context.Context) (*tiles.Matrix, error) {
	if _, err := j.all(ctx, order{Step: solve}); err != nil {
		return nil, err
	}
	if j.inconsistent != nil {
		return nil, j.inconsistent
	}
	return j.result, nil
}

func (p *part) solve(ctx context.Context) (err error) {
	p.result, err = p.elimination.Solve(ctx, p.options()...)
	// Every process finds this, and it is an answer.
	if inconsistent, ok := errors.AsType[*pluq.InconsistentError](err); ok {
		p.inconsistent, err = inconsistent, nil
	}
	return err
}
