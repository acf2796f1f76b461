// Package holder holds a command's input, and answers questions about it.
//
// A command states its [Question], and asks it of the [Input] that [Open] returns.
// Each Input counts what its answer will take against the memory budget.
//
//	factored.go   a dense matrix (dense.go) or a saved folder (folder.go)
//	sparse.go     the nonzeros; it may give way to factored
//	stream.go     a basis of the rows
//	rational.go   a matrix over Q
//	batch.go      many matrices, which are answered as they are read
//	cluster.go    slabs on the processes that mpirun has started
//
// Which of the first three holds a file may depend on its content. An intake
// (intake.go) then reads it into a list, a dense matrix or slabs, as auto.go says.
package holder

import (
	"context"
	"encoding"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/pluq"
)

// An Input is a matrix A as some method holds it. It answers the one Question
// that it was opened for, once, and may use up A in doing so.
type Input interface {
	Shape() cli.Shape

	Entries(ctx context.Context) (cli.Matrix, error)
	Rank(ctx context.Context) (int, error)

	// Determinant and Inverse are asked only of a square matrix. A singular one
	// has a [*pluq.SingularError] for its inverse. The rank that comes with a zero
	// determinant may cost a second elimination, and is right only under --json.
	Determinant(ctx context.Context) (det encoding.TextMarshaler, rank int, err error)
	Inverse(ctx context.Context) (cli.Matrix, error)

	// Pivots answers for the question's leading block, which lies within A.
	Pivots(ctx context.Context, block cli.Shape) (pluq.RankProfileMatrix, error)

	// Echelon returns a nil t unless the question wants the transformation.
	Echelon(ctx context.Context) (e, t cli.Matrix, err error)
	NullSpace(ctx context.Context) (cli.Matrix, error)

	// Solve and Product read B in the way that suits A. A system with no solution
	// gives a [*pluq.InconsistentError].
	Solve(ctx context.Context) (cli.Matrix, error)
	Product(ctx context.Context) (cli.Matrix, error)
}

// Open reads A in order to answer q, and need keep only what that takes.
// A question that cannot be answered is refused before anything is read.
func Open(ctx context.Context, a *cli.App, q Question) (Input, error) {
	open, refusal := route(a, q)
	if refusal != nil {
		return nil, refusal
	}
	return open(ctx, a, q)
}

// Check makes the refusal of [Open] alone, for a command that works on dense
// matrices and their factors only. The path is empty if it reads no FILE.
func Check(a *cli.App, path string) error {
	_, refusal := route(a, Question{Kind: Factors, A: path})
	return refusal
}

type opener func(context.Context, *cli.App, Question) (Input, error)

// route judges by the flags and the path, and reads nothing. A refusal is a
// usage error that names a way to get the answer.
func route(a *cli.App, q Question) (_ opener, refusal error) {
	switch {
	case a.Crew != nil:
		return openDealt, nil
	case a.Flags.Rational:
		return openRational, refuseOverQ(a, q)
	case isFolder(q.A):
		return openFolder, refuseForFolder(a)
	case staysDense(a, q):
		return openDense, nil
	}
	return openByContent, refuseUnsuited(a, q)
}
