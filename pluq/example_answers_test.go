package pluq_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

func mod7(rows [][]uint64) *tiles.Matrix {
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

func decomposeMod7(rows [][]uint64, options ...pluq.Option) *pluq.Decomposition {
	d, err := pluq.Decompose(context.Background(), mod7(rows), options...)
	if err != nil {
		log.Fatal(err)
	}
	return d
}

func ExampleDecompose() {
	field, _ := tiles.NewField(1009)
	a, _ := tiles.FromRows(field, [][]uint64{{0, 0, 0, 0, 3}, {0, 0, 5, 1, 2}})
	d, err := pluq.Decompose(context.Background(), a)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.Rank(), d.RowProfile(), d.ColumnProfile(), d.Pivots())
	// Output: 2 [0 1] [2 4] [{0 4} {1 2}]
}

func ExampleDecomposition_Leading() {
	d := decomposeMod7([][]uint64{{0, 0, 1}, {0, 0, 2}, {1, 1, 0}})
	block, _ := d.Leading(3, 2)
	fmt.Println(block.Rank(), block.RowProfile(), block.ColumnProfile())
	// Output: 1 [2] [0]
}

func ExampleDecomposition_RankProfileMatrix() {
	d := decomposeMod7([][]uint64{{0, 0, 1}, {0, 0, 2}, {1, 1, 0}})
	fmt.Println(d.RankProfileMatrix().Dense(d.Field()))
	// Output: [0 0 1; 0 0 0; 1 0 0] <nil>
}

func ExampleDecomposition_Determinant() {
	d := decomposeMod7([][]uint64{{1, 2}, {3, 4}})
	fmt.Println(d.Determinant())
	// Output: 5 <nil>
}

func ExampleDecomposition_Inverse() {
	ctx := context.Background()
	fmt.Println(decomposeMod7([][]uint64{{1, 2}, {3, 4}}).Inverse(ctx))

	_, err := decomposeMod7([][]uint64{{1, 2}, {2, 4}}).Inverse(ctx)
	if singular, ok := errors.AsType[*pluq.SingularError](err); ok {
		fmt.Println("the rank is only", singular.Rank)
	}
	// Output:
	// [5 1; 5 3] <nil>
	// the rank is only 1
}

func ExampleDecomposition_Solve() {
	ctx := context.Background()
	d := decomposeMod7([][]uint64{{1, 2, 3}, {2, 4, 6}})
	fmt.Println(d.Solve(ctx, mod7([][]uint64{{3}, {6}})))

	_, err := d.Solve(ctx, mod7([][]uint64{{3, 1}, {6, 1}}))
	if inconsistent, ok := errors.AsType[*pluq.InconsistentError](err); ok {
		fmt.Println("no solution for column", inconsistent.Index)
	}
	// Output:
	// [3; 0; 0] <nil>
	// no solution for column 1
}

func ExampleDecomposition_LeftSolve() {
	d := decomposeMod7([][]uint64{{1, 2, 3}, {0, 1, 1}})
	fmt.Println(d.LeftSolve(context.Background(), mod7([][]uint64{{2, 5, 0}})))
	// Output: [2 1] <nil>
}

func ExampleDecomposition_NullSpace() {
	d := decomposeMod7([][]uint64{{1, 2, 3}, {2, 4, 6}})
	fmt.Println(d.NullSpace(context.Background()))
	// Output: [5 4; 1 0; 0 1] <nil>
}

func ExampleDecomposition_LeftNullSpace() {
	d := decomposeMod7([][]uint64{{1, 2, 3}, {2, 4, 6}})
	fmt.Println(d.LeftNullSpace(context.Background()))
	// Output: [5 1] <nil>
}

func ExampleDecomposition_Echelon() {
	d := decomposeMod7([][]uint64{{0, 2, 4}, {3, 1, 2}, {0, 4, 1}})
	fmt.Println(d.Echelon(context.Background(), pluq.ReducedRowEchelon))
	// Output: [1 0 0; 0 1 2; 0 0 0] <nil>
}

func ExampleDecomposition_EchelonTransform() {
	d := decomposeMod7([][]uint64{{0, 2, 4}, {3, 1, 2}, {0, 4, 1}})
	fmt.Println(d.EchelonTransform(context.Background(), pluq.ReducedRowEchelon))
	// Output: [1 5 0; 4 0 0; 5 0 1] <nil>
}

func ExampleDecomposition_PLUQ() {
	f := decomposeMod7([][]uint64{{0, 2, 4}, {0, 4, 1}, {3, 1, 2}}, pluq.WithOrder(pluq.RowMajor)).PLUQ()
	fmt.Println(f.P, f.L, f.U, f.Q)
	// Output: [0 2 1] [1 0; 4 1; 2 0] [2 0 4; 0 3 0] [1 0 2]
}

func ExampleDecomposition_LEU() {
	f, _ := decomposeMod7([][]uint64{{2, 4}, {4, 1}}).LEU(context.Background())
	fmt.Println(f.L, f.E.Pivots, f.U)
	// Output: [1 0; 2 1] [{0 0}] [2 4; 0 1]
}

func ExampleDecomposition_Bruhat() {
	f, _ := decomposeMod7([][]uint64{{0, 2, 4}, {0, 4, 1}, {3, 0, 2}}).Bruhat(context.Background())
	fmt.Println(f.C, f.F, f.E)
	// Output: [1 0; 2 0; 0 1] [1 0] [3 0 2; 0 2 4]
}

func ExampleDecomposition_CUP() {
	d := decomposeMod7([][]uint64{{0, 2, 4}, {0, 4, 1}, {3, 1, 2}}, pluq.WithOrder(pluq.RowMajor))
	f, _ := d.CUP(context.Background())
	fmt.Println(f.C, f.U, f.P)
	// Output: [2 0; 4 0; 1 3] [1 0 2; 0 1 0] [1 0 2]
}

func ExampleDecomposition_PLE() {
	d := decomposeMod7([][]uint64{{0, 2, 4}, {0, 4, 1}, {3, 1, 2}}, pluq.WithOrder(pluq.ColumnMajor))
	f, _ := d.PLE(context.Background())
	fmt.Println(f.P, f.L, f.E)
	// Output: [1 2 0] [1 0; 0 1; 0 2] [3 1 2; 0 2 4]
}

func ExampleDecomposition_Product() {
	fmt.Println(decomposeMod7([][]uint64{{0, 2}, {3, 1}}).Product(context.Background()))
	// Output: [0 2; 3 1] <nil>
}

func ExampleFromFactors() {
	d, _ := pluq.FromFactors(context.Background(), &pluq.PLUQ{
		P: pluq.Permutation{0, 1},
		L: mod7([][]uint64{{1}, {2}}),
		U: mod7([][]uint64{{3, 0}}),
		Q: pluq.Permutation{1, 0},
	})
	fmt.Println(d.Pivots())
	// Output: [{0 1}]
}

func ExampleVerify() {
	ctx := context.Background()
	a := mod7([][]uint64{{1, 2}, {3, 4}})
	d, _ := pluq.Decompose(ctx, a.Clone())
	fmt.Println(pluq.Verify(ctx, a, d))

	a.Set(1, 1, 5)
	fmt.Println(pluq.Verify(ctx, a, d))
	// Output:
	// <nil>
	// the decomposition is wrong: the product of the factors differs from the matrix in row 1
}
