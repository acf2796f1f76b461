package answers

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/holder"
)

// Multiply is the command that prints a product.
func Multiply(a *cli.App) *cobra.Command {
	return &cobra.Command{
		Use:   "multiply A B",
		Short: "Print the product A*B",
		Example: `  pluqpar multiply -p 1009 a.mtx b.mtx -o product.npy
  pluqpar inverse -p Q a.txt | pluqpar multiply -p Q a.txt -`,
		SuggestFor: []string{"product", "matmul", "times"},
		Args:       cli.Takes("A", "B"),
		RunE: a.Run(func(ctx context.Context, args []string) error {
			return printMatrix(ctx, a, holder.Question{Kind: holder.Product, A: args[0], B: args[1]}, holder.Input.Product)
		}),
	}
}
