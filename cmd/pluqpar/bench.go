package main

import (
	"context"
	"fmt"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/tiles"
)

func benchCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use:   "bench --size N",
		Short: "Time the decomposition of a random matrix",
		Long: `Print the best time to decompose the matrix that gen would write. Generating
it and checking the result are not timed. Two copies of the matrix are held.`,
		Example: `  pluqpar bench -p 1009 --size 4000 --rank 2000
  pluqpar bench -p 2 --rows 200000 --cols 500 --workers 1 --runs 5 --json`,
		Args: takes(),
	}
	wanted := declareRecipe(command)
	var runs int
	command.Flags().Var(count(&runs, "K", 1, math.MaxInt32), "runs", "how many runs to time (default: 3, and more if they are short)")
	command.RunE = a.runUnrecorded(func(ctx context.Context, _ []string) error { return a.bench(ctx, wanted, runs) })
	return command
}

func (a *app) bench(ctx context.Context, wanted *recipeFlags, runs int) error {
	r, err := a.recipe(wanted)
	if err != nil {
		return err
	}
	if err := checkWritable(a.flags.output); err != nil {
		return err
	}
	kernel, err := tiles.DescribeKernel(r.field, a.tilesOptions()...)
	if err != nil {
		return err
	}
	t, err := a.generateTrial(ctx, r)
	if err != nil {
		return err
	}
	var best timing
	err = a.record(ctx, func(ctx context.Context) (err error) {
		best, err = a.timeBest(ctx, t, runs, a.pluqOptions())
		return err
	})
	if err != nil {
		return err
	}
	if err := a.check(ctx, t); err != nil {
		return err
	}
	seconds := best.elapsed.Seconds()
	return a.print(benchReport{
		rankReport: rankReport{r.heading(), t.result.Rank()},
		Seconds:    seconds,
		Gfops:      r.operations() / seconds / 1e9,
		Runs:       best.runs,
		Workers:    a.pool.Workers(),
		Kernel:     kernel.InstructionSet.String(),
	})
}

type benchReport struct {
	rankReport
	Seconds float64 `json:"seconds"`
	Gfops   float64 `json:"gfops"`
	Runs    int     `json:"runs"`
	Workers int     `json:"workers"`
	Kernel  string  `json:"kernel"`
}

func (r benchReport) writeText(w io.Writer) {
	fmt.Fprintf(w, "matrix:  %d x %d over GF(%d), rank %d\n", r.Rows, r.Cols, r.Modulus, r.Rank)
	fmt.Fprintf(w, "seconds: %.6f (best of %d, result checked)\n", r.Seconds, r.Runs)
	fmt.Fprintf(w, "gfops:   %.1f\nworkers: %d\nkernel:  %s\n", r.Gfops, r.Workers, r.Kernel)
}
