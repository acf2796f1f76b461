// Package holder holds a command's input, and answers questions about it.
//
// A command asks its question once, of an [Input]. Each way of holding a matrix
// is a file here and a row of methods, and counts what its answers will take
// against the memory budget before it works on them.
package holder

import (
	"context"
	"encoding"
	"slices"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/pluq"
)

// methods lists the ways to hold a matrix. The first that suits an input holds it.
var methods = []method{
	{suits: func(a *cli.App, _ string, _ Question) bool { return a.Flags.Rational }, refuses: refuseOverQ, open: openRational},
	{suits: func(_ *cli.App, path string, _ Question) bool { return isFolder(path) }, refuses: refuseForFolder, open: openFolder},
	{suits: staysDense, open: openDense},
	{suits: func(*cli.App, string, Question) bool { return true }, refuses: refuseUnsuited, open: openByContent},
}

// A method is a way to hold a matrix.
type method struct {
	// suits judges by the flags and the path, and reads nothing.
	suits func(a *cli.App, path string, q Question) bool

	// refuses returns a usage error for a question that the method cannot answer,
	// which names one that can. It is nil if the method answers them all.
	refuses func(a *cli.App, q Question) error

	// open reads the input. It need keep only what the question takes.
	open func(ctx context.Context, a *cli.App, path string, q Question) (Input, error)
}

// An Input is a matrix A as some method holds it. It answers the one question
// that it was opened for, once, and may use up A in doing so.
type Input interface {
	Shape() cli.Shape

	Entries(ctx context.Context) (cli.Matrix, error)
	Rank(ctx context.Context) (int, error)

	// Determinant and Inverse are asked only of a square matrix. The error for a
	// singular one is a [*pluq.SingularError], or comes from [cli.AnswerNo].
	Determinant(ctx context.Context) (det encoding.TextMarshaler, rank int, err error)
	Inverse(ctx context.Context) (cli.Matrix, error)

	// Pivots answers for a leading block of A.
	Pivots(ctx context.Context, block cli.Shape) (pluq.RankProfileMatrix, error)

	// Echelon returns a nil t unless transform is set.
	Echelon(ctx context.Context, form pluq.EchelonForm, transform bool) (e, t cli.Matrix, err error)
	NullSpace(ctx context.Context, left bool) (cli.Matrix, error)

	// Solve reads B in the way that suits A. The error for a system with no
	// solution is a [*pluq.InconsistentError], or comes from [cli.AnswerNo].
	Solve(ctx context.Context, system System) (cli.Matrix, error)

	// Product reads B likewise.
	Product(ctx context.Context, factors Product) (cli.Matrix, error)
}

// Open reads a FILE argument in order to answer q. A question that cannot be
// answered is refused before anything is read.
func Open(ctx context.Context, a *cli.App, path string, q Question) (Input, error) {
	m, err := choose(a, path, q)
	if err != nil {
		return nil, err
	}
	return m.open(ctx, a, path, q)
}

// Check makes the refusal of [Open] alone, for a command that works on dense
// matrices and their factors only. The path is empty if it reads no FILE.
func Check(a *cli.App, path string) error {
	_, err := choose(a, path, Question{Kind: Factors})
	return err
}

func choose(a *cli.App, path string, q Question) (method, error) {
	m := methods[slices.IndexFunc(methods, func(m method) bool { return m.suits(a, path, q) })]
	if m.refuses == nil {
		return m, nil
	}
	return m, m.refuses(a, q)
}
