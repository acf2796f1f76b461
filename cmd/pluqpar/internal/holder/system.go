package holder

import (
	"fmt"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
)

// A System is A·X = B, or with Left X·A = B.
type System struct {
	B    string // a FILE argument
	Left bool
}

// fit returns the shape of X, or says why B does not suit A.
func (s System) fit(A, B cli.Shape) (X cli.Shape, err error) {
	equation, lines, fits := "A*X = B", "rows", B.Rows == A.Rows
	X = cli.Shape{Field: A.Field, Rows: A.Cols, Cols: B.Cols}
	if s.Left {
		equation, lines, fits = "X*A = B", "columns", B.Cols == A.Cols
		X.Rows, X.Cols = B.Rows, A.Rows
	}
	if fits {
		return X, nil
	}
	hint := ""
	if !s.Left && B.Rows == 1 && B.Cols == A.Rows {
		hint = "; write a single right-hand side as a column, one entry a line"
	}
	return X, fmt.Errorf("%s needs as many %s in B as in A: A is %v and B is %v%s", equation, lines, A, B, hint)
}
