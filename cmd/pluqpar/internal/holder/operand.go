package holder

import (
	"fmt"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
)

// An operand is the matrix B of a question, however it is held.
type operand interface {
	Shape() cli.Shape
	transpose() error
}

// fitSystem returns the shape of X, or says why the b that has just been read does
// not suit A. It transposes a flat list that fits only the other way.
func (q Question) fitSystem(a *cli.App, A cli.Shape, b operand) (X cli.Shape, err error) {
	B := b.Shape()
	equation, lines, fits := "A*X = B", "rows", B.Rows == A.Rows
	X = A.Sized(A.Cols, B.Cols)
	if q.Left {
		equation, lines, fits = "X*A = B", "columns", B.Cols == A.Cols
		X = A.Sized(B.Rows, A.Rows)
	}
	if fits {
		return X, nil
	}
	if q.Left && B.Cols == 1 && B.Rows == A.Cols && a.LastRead.Flat {
		a.Notef("%s: its %d entries are taken as a row", cli.InputName(q.B), B.Rows)
		return A.Sized(1, A.Rows), b.transpose()
	}
	hint := ""
	if !q.Left && B.Rows == 1 && B.Cols == A.Rows {
		if a.LastRead.Flat {
			a.Notef("%s: its %d entries are taken as a column", cli.InputName(q.B), B.Cols)
			return A.Sized(A.Cols, 1), b.transpose()
		}
		hint = "; write a single right-hand side as a column, one entry a line"
	}
	return X, fmt.Errorf("%s needs as many %s in B as in A: A is %v and B is %v%s", equation, lines, A, B, hint)
}

// fitProduct returns the shape of A·B, or says why there is none.
func (q Question) fitProduct(A, B cli.Shape) (cli.Shape, error) {
	if A.Cols != B.Rows {
		hint := ""
		if B.Rows == 1 && B.Cols == A.Cols {
			hint = "; write a vector as a column, one entry a line"
		}
		return A, fmt.Errorf("A*B needs as many columns in A as rows in B: %s is %v and %s is %v%s",
			cli.InputName(q.A), A, cli.InputName(q.B), B, hint)
	}
	return A.Sized(A.Rows, B.Cols), nil
}
