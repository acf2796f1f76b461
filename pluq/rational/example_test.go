package rational_test

import (
	"context"
	"fmt"
	"log"

	"github.com/pluqpar/pluqpar/pluq/rational"
)

func Example() {
	ctx := context.Background()
	a, err := rational.FromRows([][]int{{2, 0, 1}, {0, 3, 1}})
	if err != nil {
		log.Fatal(err)
	}
	basis, err := rational.NullSpace(ctx, a)
	if err != nil {
		log.Fatal(err)
	}
	whole, err := rational.PrimitiveColumns(ctx, basis)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(basis, whole)
	// Output: [-1/2; -1/3; 1] [-3; -2; 6]
}
