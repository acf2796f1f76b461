package cholesky

import (
	"errors"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// tileSize is small enough that gonum's Dgemm starts no goroutines of its own.
const tileSize = 64

// ErrNotPositiveDefinite is the error of a matrix that has no Cholesky factor.
var ErrNotPositiveDefinite = errors.New("cholesky: the matrix is not positive definite")

type tile = *blas64.General

// Tiled holds the lower half of a matrix: row i has the tiles 0 to i.
type Tiled [][]tile

// Cut copies the lower half of a into tiles.
func Cut(a mat.Symmetric) Tiled {
	var tiles Tiled
	n := a.SymmetricDim()
	for top := 0; top < n; top += tileSize {
		var row []tile
		for left := 0; left <= top; left += tileSize {
			block := mat.NewDense(min(tileSize, n-top), min(tileSize, n-left), nil)
			block.Apply(func(i, j int, _ float64) float64 { return a.At(top+i, left+j) }, block)
			row = append(row, new(block.RawMatrix()))
		}
		tiles = append(tiles, row)
	}
	return tiles
}

// At returns an entry on or below the diagonal.
func (a Tiled) At(i, j int) float64 {
	t := a[i/tileSize][j/tileSize]
	return t.Data[i%tileSize*t.Stride+j%tileSize]
}

func symmetric(a tile) blas64.Symmetric {
	return blas64.Symmetric{Uplo: blas.Lower, N: a.Rows, Stride: a.Stride, Data: a.Data}
}

// potrf overwrites A with its factor L.
func potrf(a tile) error {
	if _, ok := lapack64.Potrf(symmetric(a)); !ok {
		return ErrNotPositiveDefinite
	}
	return nil
}

// trsm sets B = B·L⁻ᵀ.
func trsm(b, l tile) {
	lower := blas64.Triangular{Uplo: blas.Lower, Diag: blas.NonUnit, N: l.Rows, Stride: l.Stride, Data: l.Data}
	blas64.Trsm(blas.Right, blas.Trans, 1, lower, *b)
}

// syrk sets C = C - A·Aᵀ.
func syrk(c, a tile) { blas64.Syrk(blas.NoTrans, -1, *a, 1, symmetric(c)) }

// gemm sets C = C - A·Bᵀ.
func gemm(c, a, b tile) { blas64.Gemm(blas.NoTrans, blas.Trans, -1, *a, *b, 1, *c) }
