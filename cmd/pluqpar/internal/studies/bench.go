// Package studies holds the commands that make test matrices, time the
// elimination, and describe a run or the machine.
package studies

import (
	"context"
	"fmt"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/spread"
	"github.com/pluqpar/pluqpar/tiles"
)

// Bench is the command that times a decomposition.
func Bench(a *cli.App) *cobra.Command {
	command := &cobra.Command{
		Use:   "bench --size N",
		Short: "Time the decomposition of a random matrix",
		Long: `Print the best time to decompose the matrix that gen would write. Generating
it and checking the result are not timed. Two copies of the matrix are held.
Under mpirun each process holds only its own rows, and has a line in the report.`,
		Example: `  pluqpar bench -p 1009 --size 4000 --rank 2000 --input dense
  pluqpar bench -p 2 --rows 200000 --cols 500 --workers 1 --runs 5 --json`,
		Args: cli.Takes(),
	}
	wanted := declareRecipe(command)
	var runs int
	command.Flags().Var(cli.Count(&runs, "K", 1, math.MaxInt32), "runs", "how many runs to time (default: 3, and more if they are short)")
	command.RunE = a.RunUnrecorded(func(ctx context.Context, _ []string) error { return bench(ctx, a, wanted, runs) })
	return command
}

func bench(ctx context.Context, a *cli.App, wanted *recipeFlags, runs int) error {
	r, err := newRecipe(a, wanted)
	if err != nil {
		return err
	}
	if err := cli.CheckWritable(a.Flags.Output); err != nil {
		return err
	}
	kernel, err := tiles.DescribeKernel(r.Field, a.TilesOptions()...)
	if err != nil {
		return err
	}
	s, err := newSubject(ctx, a, r)
	if err != nil {
		return err
	}
	var best timing
	err = a.Record(ctx, func(ctx context.Context) (err error) {
		best, err = s.timeBest(ctx, runs)
		return err
	})
	if err != nil {
		return err
	}
	if err := s.check(ctx); err != nil {
		return err
	}
	seconds := best.elapsed.Seconds()
	return a.Print(benchReport{
		RankReport: cli.RankReport{Heading: r.Heading(), Rank: r.rank},
		Seconds:    seconds,
		Gfops:      r.operations() / seconds / 1e9,
		Runs:       best.runs,
		Workers:    best.workers,
		Kernel:     kernel.InstructionSet.String(),
		Processes:  best.loads,
	})
}

type benchReport struct {
	cli.RankReport
	Seconds float64 `json:"seconds"`
	Gfops   float64 `json:"gfops"`
	Runs    int     `json:"runs"`
	Workers int     `json:"workers"`
	Kernel  string  `json:"kernel"`

	Processes []spread.Load `json:"processes,omitempty"`
}

func (r benchReport) WriteText(w io.Writer) {
	fmt.Fprintf(w, "matrix:  %d x %d over GF(%d), rank %d\n", r.Rows, r.Cols, r.Modulus, r.Rank)
	decimals := 6
	if r.Seconds < 1e-4 {
		decimals = 9
	}
	fmt.Fprintf(w, "seconds: %.*f (best of %d, result checked)\n", decimals, r.Seconds, r.Runs)
	fmt.Fprintf(w, "gfops:   %.1f\nworkers: %d\nkernel:  %s\n", r.Gfops, r.Workers, r.Kernel)
	for index, p := range r.Processes {
		fmt.Fprintf(w, "process %d on %s: workers %d, computing %.3f s, waiting %.3f s, sent %d bytes\n",
			index, cli.Printable(p.Host), p.Workers, p.Computing, p.Waiting, p.Sent)
	}
}
