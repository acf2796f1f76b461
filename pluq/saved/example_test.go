package saved_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/saved"
	"github.com/pluqpar/pluqpar/tiles"
)

func Example() {
	ctx := context.Background()
	dir, _ := os.MkdirTemp("", "factors")
	field, _ := tiles.NewField(7)
	a, _ := tiles.FromRows(field, [][]uint64{{1, 2}, {3, 4}})
	d, _ := pluq.Decompose(ctx, a)
	if err := saved.Save(ctx, dir, d); err != nil {
		log.Fatal(err)
	}
	fmt.Println(saved.Stat(dir))

	factors, err := saved.Load(ctx, dir)
	if err != nil {
		log.Fatal(err)
	}
	d, _ = pluq.FromFactors(ctx, factors.(*pluq.PLUQ))
	fmt.Println(d.Determinant())
	_ = os.RemoveAll(dir)
	// Output:
	// {pluq GF(7) 2 2 2} <nil>
	// 5 <nil>
}
