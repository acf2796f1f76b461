package holder

import (
	"context"
	"fmt"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/tiles"
)

// A Product is A·B, by the FILE arguments that name them.
type Product struct{ A, B string }

// fit returns the shape of the product, or says why there is none.
func (p Product) fit(A, B cli.Shape) (cli.Shape, error) {
	if A.Cols != B.Rows {
		return A, fmt.Errorf("A*B needs as many columns in A as rows in B: %s is %v and %s is %v",
			cli.InputName(p.A), A, cli.InputName(p.B), B)
	}
	return cli.Shape{Field: A.Field, Rows: A.Rows, Cols: B.Cols}, nil
}

func (f factored) Product(ctx context.Context, factors Product) (cli.Matrix, error) {
	b, err := ReadDense(ctx, f.app, factors.B)
	if err != nil {
		return nil, err
	}
	shape, err := factors.fit(f.shape, cli.ShapeOf(b))
	if err == nil {
		err = ReserveMatrix(f.app, "product", shape)
	}
	if err != nil {
		return nil, err
	}
	a, err := f.matrix(ctx)
	if err != nil {
		return nil, err
	}
	c, err := tiles.NewMatrix(shape.Field, shape.Rows, shape.Cols)
	if err != nil {
		return nil, err
	}
	defer f.app.StartBar("multiplying").Stop()
	return cli.Dense(c), tiles.MulAdd(ctx, c, a, b, f.app.TilesOptions()...)
}
