package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

func solveCommand(a *app) *cobra.Command {
	var left bool
	command := &cobra.Command{
		Use:   "solve FILE B",
		Short: "Print an X with A*X = B",
		Long: `Print an X with A*X = B, or with --left X*A = B, for an A of any shape and rank.
Each column of B, or row with --left, is a right-hand side. Free unknowns are set
to zero. An inconsistent system gives exit code 3.`,
		Example: `  pluqpar solve -p 1009 matrix.mtx b.txt
  pluqpar solve saved b.txt --left -o x.csv`,
		Args: takes("FILE", "B"),
		RunE: a.run(func(ctx context.Context, args []string) error { return a.solve(ctx, args[0], args[1], left) }),
	}
	command.Flags().BoolVar(&left, "left", false, "solve X*A = B")
	return command
}

func (a *app) solve(ctx context.Context, pathOfA, pathOfB string, left bool) error {
	var b *tiles.Matrix
	return a.printAnswer(ctx, pathOfA, question{
		label: "solving",
		prepare: func(in input) (err error) {
			if b, err = a.readMatrix(ctx, pathOfB); err != nil {
				return err
			}
			return a.prepareSystem(in.shape, shapeOf(b), left)
		},
		answer: func(d *pluq.Decomposition) (*tiles.Matrix, error) {
			if left {
				return d.LeftSolve(ctx, b, a.pluqOptions()...)
			}
			return d.Solve(ctx, b, a.pluqOptions()...)
		},
	})
}

func (a *app) prepareSystem(A, B shape, left bool) error {
	equation, lines, fits, X := "A*X = B", "rows", B.rows == A.rows, shape{A.field, A.cols, B.cols}
	if left {
		equation, lines, fits, X = "X*A = B", "columns", B.cols == A.cols, shape{A.field, B.rows, A.rows}
	}
	if !fits {
		hint := ""
		if !left && B.rows == 1 && B.cols == A.rows {
			hint = "; write a single right-hand side as a column, one entry a line"
		}
		return fmt.Errorf("%s needs as many %s in B as in A: A is %v and B is %v%s", equation, lines, A, B, hint)
	}
	if err := a.reserveMatrix("solution", X); err != nil {
		return err
	}
	return a.reserveMatrix("residual", B)
}
