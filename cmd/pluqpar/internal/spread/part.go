package spread

import (
	"context"
	"fmt"
	"slices"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/crew"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/progress"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/cluster"
	"github.com/pluqpar/pluqpar/tiles"
)

type step int

const (
	sit step = iota
	look
	readOwn
	takeDealt
	generate
	cut
	transpose
	augment
	eliminate
	nullSpace
	solve
)

// An order has the fields that its step needs.
type order struct {
	Step       step
	Seats      []crew.Seat
	Path       string
	Modulus    uint64
	Recipe     tiles.Recipe
	Rows, Cols int
}

// So has a reply.
type reply struct {
	Mark     string   // of the file that was looked at
	Warnings []string // from reading it
	Repeat   *[2]int  // a position that was dealt twice
	Probe    []byte   // of the rows that were generated
	Load     Load     // of the elimination
}

// A part is what one process has of a job.
type part struct {
	app         *cli.App
	a           cluster.Matrix
	held        uint64 // bytes that the budget counts for a
	elimination *cluster.Elimination

	// These are for the first process.
	bar          *progress.Bar
	result       *tiles.Matrix
	inconsistent *pluq.InconsistentError
}

func (p *part) carryOut(ctx context.Context, o order) (r reply, err error) {
	switch o.Step {
	case sit:
		p.app.Seats = o.Seats
		err = p.app.SetUp()
	case look:
		r.Mark = markOfArray(o.Path)
	case readOwn:
		r.Warnings, err = p.readOwnAsFollower(ctx, o)
	case takeDealt:
		r.Repeat, err = p.takeDealt(ctx)
	case generate:
		r.Probe, err = p.generate(ctx, o)
	case cut:
		p.cut(o.Rows, o.Cols)
	case transpose:
		err = p.transpose(ctx)
	case augment:
		err = p.augment(ctx, nil, o.Cols)
	case eliminate:
		r.Load, err = p.eliminate(ctx)
	case nullSpace:
		p.result, err = p.elimination.NullSpace(ctx, p.options()...)
	case solve:
		err = p.solve(ctx)
	}
	return r, err
}

func (p *part) options(extra ...cluster.Option) []cluster.Option {
	return append(extra, cluster.WithPool(p.app.Pool), cluster.WithTiles(p.app.TilesOptions()...))
}

// layOut returns a matrix without slabs. Its rows may be unknown.
func (p *part) layOut(field tiles.Field, rows, cols int) cluster.Matrix {
	return cluster.Matrix{Field: field, Rows: rows, Cols: cols, SlabHeight: cluster.SlabHeight(field, rows, cols, p.app.Crew.Size())}
}

// ownRows counts those of a that this process holds.
func (p *part) ownRows(a cluster.Matrix) (rows int) {
	for _, height := range a.Own(p.app.Crew) {
		rows += height
	}
	return rows
}

// hold counts this process's share of a, and what eliminating it takes, in place of what it held.
func (p *part) hold(a cluster.Matrix) error {
	const spareSlabs, perIndex = 3, 96
	rows := p.ownRows(a)
	share, err := tiles.MatrixBytes(a.Field, rows, a.Cols)
	if err != nil {
		return err
	}
	slab, err := tiles.MatrixBytes(a.Field, min(a.SlabHeight, a.Rows), a.Cols)
	if err != nil {
		return err
	}
	bytes := share + spareSlabs*slab + perIndex*(uint64(a.Cols)+uint64(a.SlabHeight))
	p.app.Budget.Release(p.held)
	p.app.Budget.HoldCollector()
	p.held = bytes
	return p.app.Budget.Reserve(fmt.Sprintf("a share of %d rows of the matrix", rows), bytes)
}

func (p *part) cut(rows, cols int) {
	p.a.Rows, p.a.Cols = rows, cols
	kept := 0
	for _, height := range p.a.Own(p.app.Crew) {
		p.a.Slabs[kept] = p.a.Slabs[kept].View(0, 0, height, cols)
		kept++
	}
	p.a.Slabs = slices.Delete(p.a.Slabs, kept, len(p.a.Slabs))
}

func (p *part) transpose(ctx context.Context) error {
	before := p.held
	p.held = 0 // both are there for a while
	if err := p.hold(p.layOut(p.a.Field, p.a.Cols, p.a.Rows)); err != nil {
		return err
	}
	defer p.app.ReleaseGarbage(before)
	return p.a.Transpose(ctx, p.app.Crew)
}

func (p *part) augment(ctx context.Context, b *tiles.Matrix, cols int) error {
	wider := p.a
	wider.Cols += cols
	if err := p.hold(wider); err != nil {
		return err
	}
	return p.a.Augment(ctx, p.app.Crew, b)
}

// A Load is what one process did in an elimination.
type Load struct {
	Host      string  `json:"host"`
	Workers   int     `json:"workers"`
	Computing float64 `json:"computing_seconds"`
	Waiting   float64 `json:"waiting_seconds"`
	Sent      int64   `json:"bytes_sent"`
}

func (p *part) eliminate(ctx context.Context) (_ Load, err error) {
	c := p.app.Crew
	before := c.Sent()
	if p.elimination, err = cluster.Eliminate(ctx, c, &p.a, p.options(cluster.WithProgress(p.bar.Set))...); err != nil {
		return Load{}, err
	}
	computing, waiting := p.elimination.Times()
	return Load{c.Host(), p.app.Pool.Workers(), computing.Seconds(), waiting.Seconds(), c.Sent() - before}, nil
}
