package main

import (
	"context"

	"github.com/spf13/cobra"
)

func genCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use:   "gen --rows M --cols N",
		Short: "Write a random matrix of a given rank",
		Long: `Write a random matrix L·E·U. L and U are invertible and triangular, and E has
as many ones as the rank, at random places. At full rank E is the identity.`,
		Example: `  pluqpar gen -p 7 --rows 4 --cols 6 --rank 2
  pluqpar gen -p 1009 --size 4000 --rank 2000 --seed 5 -o matrix.npy`,
		Args: takes(),
	}
	wanted := declareRecipe(command)
	command.RunE = a.run(func(ctx context.Context, _ []string) error { return a.gen(ctx, wanted) })
	return command
}

func (a *app) gen(ctx context.Context, wanted *recipeFlags) error {
	r, err := a.recipe(wanted)
	if err != nil {
		return err
	}
	if err := a.checkMatrixOutput(a.flags.output); err != nil {
		return err
	}
	m, err := a.generate(ctx, r)
	if err != nil {
		return err
	}
	return a.printMatrix(ctx, m)
}
