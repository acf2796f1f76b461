package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

func inverseCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:        "inverse FILE",
		Short:      "Print the inverse",
		Long:       "Print the inverse of a square matrix. A singular one gives exit code 3.",
		Example:    `  pluqpar inverse -p 1009 matrix.mtx -o inverse.npy`,
		SuggestFor: []string{"invert"},
		Args:       takes("FILE"),
		RunE:       a.run(a.inverse),
	}
}

func (a *app) inverse(ctx context.Context, args []string) error {
	return a.printAnswer(ctx, args[0], question{
		label: "inverting",
		prepare: func(in input) error {
			if err := requireSquare(args[0], in.shape, "an inverse"); err != nil {
				return err
			}
			return a.reserveMatrix("inverse", in.shape)
		},
		answer: func(d *pluq.Decomposition) (*tiles.Matrix, error) { return d.Inverse(ctx, a.pluqOptions()...) },
	})
}
