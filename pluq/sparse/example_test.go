package sparse_test

import (
	"context"
	"fmt"
	"log"

	"github.com/pluqpar/pluqpar/pluq/sparse"
	"github.com/pluqpar/pluqpar/tiles"
)

// The edges of a cycle on 100,000 points span all but one dimension.
func Example() {
	const n = 100_000
	field, err := tiles.NewField(1009)
	if err != nil {
		log.Fatal(err)
	}
	b := sparse.NewBuilder(field)
	for i := range n {
		b.Add(i, i, 1)
		b.Add(i, (i+1)%n, field.Neg(1))
	}
	a, err := b.Matrix(n, n, sparse.RefuseRepeats)
	if err != nil {
		log.Fatal(err)
	}
	rank, err := sparse.Rank(context.Background(), a)
	if err != nil {
		log.Fatal(err)
	}
	kernel, err := sparse.NullSpace(context.Background(), a, sparse.WithMemoryLimit(1<<30))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rank, kernel.Cols(), kernel.At(0, 0), kernel.Nonzeros())
	// Output: 99999 1 1 100000
}
