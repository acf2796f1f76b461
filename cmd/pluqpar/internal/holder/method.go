package holder

import (
	"context"
	"errors"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/pluq"
)

// suits reports whether a method can answer q.
func (q Question) suits(method cli.Method) bool {
	sparse, stream := method == cli.MethodSparse, method == cli.MethodStream
	switch {
	case !sparse && !stream:
		return true
	case q.Kind == Rank, q.Kind == Determinant, q.Kind == Pivots:
		return true
	case q.Kind == Echelon:
		return !q.Transform && (q.Form == pluq.ReducedRowEchelon || sparse && q.Form == pluq.ReducedColumnEchelon)
	case q.Kind == NullSpace:
		return sparse || !q.Left
	}
	return sparse && (q.Kind == Entries || q.Kind == Solve || q.Kind == Product)
}

// staysDense reports whether the flags or the question leave only the dense method.
func staysDense(a *cli.App, q Question) bool {
	if a.Flags.Method != cli.MethodAuto {
		return a.Flags.Method == cli.MethodDense
	}
	return studied(a) || !q.suits(cli.MethodSparse)
}

// studied reports whether some flag is about the dense recursion.
func studied(a *cli.App) bool { return a.Flags.Order != pluq.ZCurve || a.Flags.Cutoff != 0 }

// choice returns the method of --method, or else that of auto.
func choice(a *cli.App, q Question, s sighting) cli.Method {
	if a.Flags.Method != cli.MethodAuto {
		return a.Flags.Method
	}
	return auto(q, s)
}

func refuseUnsuited(a *cli.App, q Question) error {
	method := a.Flags.Method
	if q.suits(method) {
		return nil
	}
	able := "dense"
	if q.suits(cli.MethodSparse) {
		able = "dense or sparse"
	}
	return cli.UsageErrorf("--method %s cannot %s: use --method %s", method, q.task(), able)
}

// task words a question that some method cannot answer.
func (q Question) task() string {
	switch {
	case q.Kind == Entries:
		return "keep a matrix to convert it"
	case q.Kind == Inverse:
		return "invert"
	case q.Kind == Product:
		return "multiply"
	case q.Kind == Solve:
		return "solve"
	case q.Kind == NullSpace:
		return "find a left null space"
	case q.Kind == Factors:
		return "make or check the factors of a dense matrix"
	case q.Transform:
		return "find a transformation"
	case q.Form == pluq.RowEchelon, q.Form == pluq.ColumnEchelon:
		return "find an echelon form without --reduced"
	}
	return "find a column echelon form"
}

func refuseForFolder(a *cli.App) error {
	if method := a.Flags.Method; method == cli.MethodSparse || method == cli.MethodStream {
		return cli.UsageErrorf("--method %s cannot take a saved decomposition: use --method dense", method)
	}
	return nil
}

// unsuited stands in for the answers that refuseUnsuited keeps from being asked.
type unsuited struct{}

func (unsuited) Entries(context.Context) (cli.Matrix, error) { return nil, errors.ErrUnsupported }
func (unsuited) Inverse(context.Context) (cli.Matrix, error) { return nil, errors.ErrUnsupported }
func (unsuited) Solve(context.Context) (cli.Matrix, error)   { return nil, errors.ErrUnsupported }
func (unsuited) Product(context.Context) (cli.Matrix, error) { return nil, errors.ErrUnsupported }
