// Package answers holds the commands that ask a question of a matrix, a file
// each. They do not know how the answer is found.
package answers

import (
	"context"
	"errors"
	"fmt"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/holder"
	"github.com/pluqpar/pluqpar/pluq"
)

// openForReport opens the input of a command whose result is a report.
func openForReport(ctx context.Context, a *cli.App, q holder.Question) (holder.Input, error) {
	if err := cli.CheckWritable(a.Flags.Output); err != nil {
		return nil, err
	}
	if ending := cli.Extension(a.Flags.Output); ending == ".npy" || ending == ".npz" {
		a.Warnf("%s will hold text, as standard output would: only matrices are written in NumPy's formats", a.Flags.Output)
	}
	return holder.Open(ctx, a, q)
}

// unlessAnswered is for the commands that take a batch of matrices.
func unlessAnswered(err error) error {
	if errors.Is(err, holder.ErrAnswered) {
		return nil
	}
	return err
}

// printMatrix opens the input of q, and prints the matrix that ask gets from it.
func printMatrix(ctx context.Context, a *cli.App, q holder.Question, ask func(holder.Input, context.Context) (cli.Matrix, error)) error {
	if err := a.CheckMatrixOutput(a.Flags.Output); err != nil {
		return err
	}
	in, err := holder.Open(ctx, a, q)
	if err != nil {
		return err
	}
	result, err := ask(in, ctx)
	_, singular := errors.AsType[*pluq.SingularError](err)
	_, inconsistent := errors.AsType[*pluq.InconsistentError](err)
	if singular || inconsistent {
		return cli.AnswerNo(err)
	}
	if err != nil {
		return err
	}
	return a.PrintMatrix(ctx, result)
}

// requireSquare takes a noun with its article, such as "an inverse".
func requireSquare(path string, s cli.Shape, answer string) error {
	if s.Rows != s.Cols {
		return fmt.Errorf("%s: only a square matrix has %s, and this one is %v", cli.InputName(path), answer, s)
	}
	return nil
}
