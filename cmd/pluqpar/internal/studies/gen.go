package studies

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
)

// Gen is the command that writes a random matrix.
func Gen(a *cli.App) *cobra.Command {
	command := &cobra.Command{
		Use:   "gen --rows M --cols N",
		Short: "Write a random matrix of a given rank",
		Long: `Write a random matrix L·E·U. L and U are invertible and triangular, and E has
as many ones as the rank, at random places. At full rank E is the identity.
With --input dense it is the product of two random matrices instead.`,
		Example: `  pluqpar gen -p 7 --rows 4 --cols 6 --rank 2
  pluqpar gen -p 1009 --size 4000 --rank 2000 --seed 5 -o matrix.npy`,
		Args: cli.Takes(),
	}
	wanted := declareRecipe(command)
	command.RunE = a.Run(func(ctx context.Context, _ []string) error { return gen(ctx, a, wanted) })
	return command
}

func gen(ctx context.Context, a *cli.App, wanted *recipeFlags) error {
	r, err := newRecipe(a, wanted)
	if err != nil {
		return err
	}
	if err := a.CheckMatrixOutput(a.Flags.Output); err != nil {
		return err
	}
	m, err := generate(ctx, a, r)
	if err != nil {
		return err
	}
	return a.PrintMatrix(ctx, cli.Dense(m))
}
