package tiles_test

import (
	"context"
	"fmt"
	"log"

	"github.com/pluqpar/pluqpar/tiles"
)

func mod7(rows ...[]uint64) *tiles.Matrix {
	field, err := tiles.NewField(7)
	if err != nil {
		log.Fatal(err)
	}
	a, err := tiles.FromRows(field, rows)
	if err != nil {
		log.Fatal(err)
	}
	return a
}

func ExampleMulAdd() {
	a, b, c := mod7([]uint64{1, 2}, []uint64{3, 4}), mod7([]uint64{5}, []uint64{6}), mod7([]uint64{1}, []uint64{0})
	if err := tiles.MulAdd(context.Background(), c, a, b); err != nil {
		log.Fatal(err)
	}
	fmt.Println(c)
	// Output: [4; 4]
}

func ExampleSolveLeft() {
	t, b := mod7([]uint64{2, 1}, []uint64{0, 3}), mod7([]uint64{4}, []uint64{6})
	if err := tiles.SolveLeft(context.Background(), t.Upper(), b); err != nil {
		log.Fatal(err)
	}
	fmt.Println(b)
	// Output: [1; 2]
}

// The Schur complement D − C·A⁻¹·B of a triangular A, as one graph: a tile of
// the product starts as soon as its own strip of the solve is done.
func ExampleRun() {
	m := mod7([]uint64{2, 0, 4}, []uint64{1, 3, 5}, []uint64{1, 1, 6})
	a, b, c, d := m.View(0, 0, 2, 2), m.View(0, 2, 2, 1), m.View(2, 0, 1, 2), m.View(2, 2, 1, 1)
	step := tiles.Step{Name: "Schur complement", MultiplyAdds: 4, Writes: []*tiles.Matrix{m}}
	err := tiles.Run(context.Background(), step, func(plan tiles.Plan) {
		plan.SolveLeft(a.Lower(), b)
		plan.MulSub(d, c, b)
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d)
	// Output: [3]
}
