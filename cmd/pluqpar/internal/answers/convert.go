package answers

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/holder"
)

// Convert is the command that writes a matrix in another format.
func Convert(a *cli.App) *cobra.Command {
	return &cobra.Command{
		Use:   "convert FILE -o OUT",
		Short: "Write the matrix, reduced mod p, in another format",
		Example: `  pluqpar convert -p 1009 matrix.sms.gz -o matrix.npy
  pluqpar convert -p 2 code.alist --to mtx`,
		Args: cli.Takes("FILE"),
		RunE: a.Run(func(ctx context.Context, args []string) error {
			return printMatrix(ctx, a, holder.Question{Kind: holder.Entries, A: args[0]}, holder.Input.Entries)
		}),
	}
}
