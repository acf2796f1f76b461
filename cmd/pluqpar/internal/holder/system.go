package holder

import (
	"context"
	"fmt"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/tiles"
)

// A System is A·X = B, or with Left X·A = B.
type System struct {
	B    string // a FILE argument
	Left bool
}

// readDense returns B as a dense matrix that suits A, and the shape of X.
func (s System) readDense(ctx context.Context, a *cli.App, A cli.Shape) (b *tiles.Matrix, X cli.Shape, err error) {
	if b, err = ReadDense(ctx, a, s.B); err != nil {
		return nil, X, err
	}
	X, transpose, err := s.fit(a, A, cli.ShapeOf(b))
	if transpose {
		if err := ReserveMatrix(a, "right-hand side", cli.Shape{Field: A.Field, Rows: A.Rows, Cols: 1}); err != nil {
			return nil, X, err
		}
		b = b.Transpose()
	}
	return b, X, err
}

// fit returns the shape of X, or says why the B that has just been read does not
// suit A. If B is a flat list that fits only as a column, the caller transposes it.
func (s System) fit(a *cli.App, A, B cli.Shape) (X cli.Shape, transpose bool, err error) {
	equation, lines, fits := "A*X = B", "rows", B.Rows == A.Rows
	X = cli.Shape{Field: A.Field, Rows: A.Cols, Cols: B.Cols}
	if s.Left {
		equation, lines, fits = "X*A = B", "columns", B.Cols == A.Cols
		X.Rows, X.Cols = B.Rows, A.Rows
	}
	if fits {
		return X, false, nil
	}
	hint := ""
	if !s.Left && B.Rows == 1 && B.Cols == A.Rows {
		if a.LastRead.Flat {
			a.Notef("%s: its %d entries are taken as a column", cli.InputName(s.B), B.Cols)
			X.Cols = 1
			return X, true, nil
		}
		hint = "; write a single right-hand side as a column, one entry a line"
	}
	return X, false, fmt.Errorf("%s needs as many %s in B as in A: A is %v and B is %v%s", equation, lines, A, B, hint)
}
