package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

func nullspaceCommand(a *app) *cobra.Command {
	var left bool
	command := &cobra.Command{
		Use:   "nullspace FILE",
		Short: "Print a basis of the null space",
		Long: `Print a matrix N with A*N = 0 whose columns are a basis of the null space, or
with --left one with N*A = 0 whose rows are a basis of the left null space.`,
		Example: `  pluqpar nullspace -p 2 checks.alist -o codewords.mtx
  pluqpar nullspace -p 1009 matrix.sms --left`,
		SuggestFor: []string{"kernel"},
		Args:       takes("FILE"),
		RunE:       a.run(func(ctx context.Context, args []string) error { return a.nullspace(ctx, args[0], left) }),
	}
	command.Flags().BoolVar(&left, "left", false, "the rows of N with N*A = 0")
	return command
}

func (a *app) nullspace(ctx context.Context, path string, left bool) error {
	basis, err := a.ask(ctx, path, question{
		label: "solving",
		answer: func(d *pluq.Decomposition) (*tiles.Matrix, error) {
			size, find := shape{d.Field(), d.Cols(), d.Cols() - d.Rank()}, d.NullSpace
			if left {
				size, find = shape{d.Field(), d.Rows() - d.Rank(), d.Rows()}, d.LeftNullSpace
			}
			if err := a.reserveMatrix("null space", size); err != nil {
				return nil, err
			}
			return find(ctx, a.pluqOptions()...)
		},
	})
	if err != nil {
		return err
	}
	if basis.Rows() == 0 || basis.Cols() == 0 {
		a.notef("the null space holds only zero, so its basis is an empty %v matrix", shapeOf(basis))
	}
	return a.printMatrix(ctx, basis)
}
