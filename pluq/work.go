package pluq

import (
	"context"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

// work runs the steps of one answer in turn, each on all the workers. After an
// error the remaining steps do nothing, so an answer reads like its formula.
type work struct {
	settings
	ctx context.Context
	err error

	alone bool // copies stay on the calling goroutine
}

func start(ctx context.Context, options []Option) *work {
	s, err := newSettings(options)
	if err == nil {
		err = ctx.Err()
	}
	return &work{settings: s, ctx: ctx, err: err}
}

// startAlone is for methods that take no context and no pool, and only copy.
func startAlone() *work { return &work{ctx: context.Background(), alone: true} }

func (w *work) step(run func(context.Context) error) {
	if w.err == nil {
		w.err = run(w.ctx)
	}
}

// build returns a zero matrix as fill leaves it, or nil after an error.
func (w *work) build(field tiles.Field, rows, cols int, fill func(x *tiles.Matrix)) *tiles.Matrix {
	var x *tiles.Matrix
	if w.err == nil {
		x, w.err = tiles.NewMatrix(field, rows, cols)
	}
	if w.err == nil {
		fill(x)
	}
	if w.err != nil {
		return nil
	}
	return x
}

// loop calls body on bands of rows that together are [0, rows).
func (w *work) loop(rows int, body func(from, to int)) error {
	const leastBand, mostBands = 32, 1024
	if rows <= leastBand || w.alone {
		body(0, rows)
		return nil
	}
	band := max(leastBand, rows/mostBands+1)
	graph := dag.New()
	for from := 0; from < rows; from += band {
		graph.Add(func(context.Context) error {
			body(from, min(from+band, rows))
			return nil
		}).Name("rows").Kind("rows")
	}
	if w.pool != nil {
		return w.pool.Run(w.ctx, graph)
	}
	return sched.Run(w.ctx, graph)
}

func (w *work) eachRow(x *tiles.Matrix, body func(i int)) {
	w.step(func(context.Context) error {
		return w.loop(x.Rows(), func(from, to int) {
			for i := from; i < to; i++ {
				body(i)
			}
		})
	})
}

// copyRuns copies the columns [from, to) that span names for each row.
func (w *work) copyRuns(dst, src *tiles.Matrix, span func(i int) (from, to int)) {
	w.eachRow(dst, func(i int) {
		from, to := span(i)
		dst.View(i, from, 1, to-from).CopyFrom(src.View(i, from, 1, to-from))
	})
}

func (w *work) copy(dst, src *tiles.Matrix) {
	w.step(func(context.Context) error {
		return w.loop(dst.Rows(), func(from, to int) { rowRange(dst, from, to).CopyFrom(rowRange(src, from, to)) })
	})
}

// copyLower copies what lies below the diagonal. src may have more columns.
func (w *work) copyLower(dst, src *tiles.Matrix) {
	w.copyRuns(dst, src, func(i int) (from, to int) { return 0, min(i, dst.Cols()) })
}

// copyUpper copies the diagonal and what lies above it. src may have more rows.
func (w *work) copyUpper(dst, src *tiles.Matrix) {
	w.copyRuns(dst, src, func(i int) (from, to int) { return i, dst.Cols() })
}

// rewrite lets change edit each row of x, a run of entries from column j on at a time.
func (w *work) rewrite(x *tiles.Matrix, change func(i, j int, entries []uint64)) {
	w.step(func(context.Context) error {
		return w.loop(x.Rows(), func(from, to int) {
			buffer := make([]uint64, min(1024, x.Cols()))
			for i := from; i < to; i++ {
				for j := 0; j < x.Cols(); j += len(buffer) {
					entries := buffer[:min(len(buffer), x.Cols()-j)]
					x.ReadRow(i, j, entries)
					change(i, j, entries)
					x.WriteRow(i, j, entries)
				}
			}
		})
	})
}

func (w *work) negate(x *tiles.Matrix) {
	field := x.Field()
	if field.Modulus() == 2 {
		return
	}
	w.rewrite(x, func(_, _ int, entries []uint64) {
		for k, entry := range entries {
			entries[k] = field.Neg(entry)
		}
	})
}

func setUnitDiagonal(x *tiles.Matrix) {
	for k := range min(x.Rows(), x.Cols()) {
		x.Set(k, k, 1)
	}
}

func rowRange(x *tiles.Matrix, from, to int) *tiles.Matrix { return x.View(from, 0, to-from, x.Cols()) }

func columnRange(x *tiles.Matrix, from, to int) *tiles.Matrix {
	return x.View(0, from, x.Rows(), to-from)
}
