package answers

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/holder"
)

// Solve is the command that solves a linear system.
func Solve(a *cli.App) *cobra.Command {
	var left bool
	command := &cobra.Command{
		Use:   "solve FILE B",
		Short: "Print an X with A*X = B",
		Long: `Print an X with A*X = B, or with --left X*A = B, for an A of any shape and rank.
Each column of B, or row with --left, is a right-hand side. Free unknowns are set
to zero. An inconsistent system gives exit code 3.`,
		Example: `  pluqpar solve -p 1009 matrix.mtx b.txt
  pluqpar solve saved b.txt --left -o x.csv`,
		Args: cli.Takes("FILE", "B"),
		RunE: a.Run(func(ctx context.Context, args []string) error {
			return printMatrix(ctx, a, holder.Question{Kind: holder.Solve, A: args[0], B: args[1], Left: left}, holder.Input.Solve)
		}),
	}
	command.Flags().BoolVar(&left, "left", false, "solve X*A = B")
	return command
}
