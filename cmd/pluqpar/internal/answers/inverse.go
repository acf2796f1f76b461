package answers

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/holder"
)

// Inverse is the command that prints the inverse.
func Inverse(a *cli.App) *cobra.Command {
	return &cobra.Command{
		Use:        "inverse FILE",
		Short:      "Print the inverse",
		Long:       "Print the inverse of a square matrix. A singular one gives exit code 3.",
		Example:    `  pluqpar inverse -p 1009 matrix.mtx -o inverse.npy`,
		SuggestFor: []string{"invert"},
		Args:       cli.Takes("FILE"),
		RunE:       a.Run(func(ctx context.Context, args []string) error { return inverse(ctx, a, args[0]) }),
	}
}

func inverse(ctx context.Context, a *cli.App, path string) error {
	return printMatrix(ctx, a, holder.Question{Kind: holder.Inverse, A: path}, func(in holder.Input, ctx context.Context) (cli.Matrix, error) {
		if err := requireSquare(path, in.Shape(), "an inverse"); err != nil {
			return nil, err
		}
		return in.Inverse(ctx)
	})
}
