package pluq_test

import (
	"context"
	"fmt"
	"log"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

func ExampleBasis() {
	ctx := context.Background()
	field, err := tiles.NewField(7)
	if err != nil {
		log.Fatal(err)
	}
	basis, err := pluq.NewBasis(field, 3)
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range [][]uint64{{0, 1, 2}, {0, 2, 4}, {1, 1, 1}} {
		independent, err := basis.AddRow(ctx, row)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(row, independent)
	}
	reduced, err := basis.ReducedEchelon(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(basis.Rank(), basis.Pivots(), reduced)
	// Output:
	// [0 1 2] true
	// [0 2 4] false
	// [1 1 1] true
	// 2 [{0 1} {2 0}] [1 0 6; 0 1 2]
}
