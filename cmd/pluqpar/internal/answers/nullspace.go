package answers

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/holder"
)

// NullSpace is the command that prints a basis of the null space.
func NullSpace(a *cli.App) *cobra.Command {
	q := holder.Question{Kind: holder.NullSpace}
	command := &cobra.Command{
		Use:   "nullspace FILE",
		Short: "Print a basis of the null space",
		Long: `Print a matrix N with A*N = 0 whose columns are a basis of the null space, or
with --left one with N*A = 0 whose rows are a basis of the left null space.`,
		Example: `  pluqpar nullspace -p 2 checks.alist -o codewords.mtx
  pluqpar nullspace -p 1009 matrix.sms --left
  pluqpar nullspace -p Q reactions.csv --integer`,
		SuggestFor: []string{"kernel"},
		Args:       cli.Takes("FILE"),
		RunE:       a.Run(func(ctx context.Context, args []string) error { return nullSpace(ctx, a, args[0], q) }),
	}
	command.Flags().BoolVar(&q.Left, "left", false, "the rows of N with N*A = 0")
	command.Flags().BoolVar(&q.Integer, "integer", false, "with -p Q, scale each basis vector to coprime integers")
	return command
}

func nullSpace(ctx context.Context, a *cli.App, path string, q holder.Question) error {
	if q.Integer && !a.Flags.Rational {
		return cli.UsageErrorf("--integer works only over the rationals: add -p Q")
	}
	q.A = path
	return printMatrix(ctx, a, q, func(in holder.Input, ctx context.Context) (cli.Matrix, error) {
		basis, err := in.NullSpace(ctx)
		if err != nil {
			return nil, err
		}
		if s := basis.Shape(); s.Rows == 0 || s.Cols == 0 {
			a.Notef("the null space holds only zero, so its basis is an empty %v matrix", s)
		}
		return basis, nil
	})
}
