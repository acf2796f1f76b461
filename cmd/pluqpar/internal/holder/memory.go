package holder

import (
	"cmp"
	"fmt"
	"math"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/saved"
	"github.com/pluqpar/pluqpar/pluq/sparse"
	"github.com/pluqpar/pluqpar/tiles"
)

// These are bytes for each row and each column. They count for a long, thin matrix.
const (
	indexBytes = 96  // an elimination's permutations and tables
	probeBytes = 300 // the random vectors of a check
)

// lines counts the rows and the columns.
func lines(s cli.Shape) uint64 { return uint64(s.Rows) + uint64(s.Cols) }

// ReserveMatrix counts a matrix that is about to be allocated against the
// memory limit, or refuses it. What is a noun, such as "null space".
func ReserveMatrix(a *cli.App, what string, s cli.Shape) error {
	bytes, err := tiles.MatrixBytes(s.Field, s.Rows, s.Cols)
	if err != nil {
		return err
	}
	return a.Budget.Reserve(fmt.Sprintf("the %v %s", s, what), bytes)
}

func denseBytes(s cli.Shape) uint64 {
	bytes, err := tiles.MatrixBytes(s.Field, s.Rows, s.Cols)
	if err != nil {
		return math.MaxUint64
	}
	return bytes
}

func reserveSparse(a *cli.App, what string, m *sparse.Matrix) error {
	return a.Budget.Reserve(fmt.Sprintf("the sparse %v %s", sparseShape(m), what), m.Bytes())
}

// ReserveElimination counts what decomposing a matrix takes besides the matrix.
func ReserveElimination(a *cli.App, s cli.Shape) error {
	return a.Budget.Reserve(fmt.Sprintf("eliminating a %v matrix", s), indexBytes*lines(s)+baseCaseBytes(a, s))
}

// baseCaseBytes bounds the working copies of a base case that is as long as the
// matrix, or made large with --cutoff. A usual one fits the program's own allowance.
func baseCaseBytes(a *cli.App, s cli.Shape) uint64 {
	const largestDefault, spareRows, copies = 128, 16, 7
	if a.Flags.Order == pluq.ZCurve && a.Flags.Cutoff == 0 {
		return 0
	}
	cutoff := cmp.Or(a.Flags.Cutoff, min(largestDefault, 1024/s.Field.Bits()))
	if a.Flags.Order != pluq.ColumnMajor {
		s.Rows = min(s.Rows, cutoff)
	}
	if a.Flags.Order != pluq.RowMajor {
		s.Cols = min(s.Cols, cutoff)
	}
	return copies * (uint64(min(s.Rows, s.Cols)) + spareRows) * (lines(s) * uint64(s.Field.Bits()) / 8)
}

// ReserveCheck counts what verifying a decomposition takes.
func ReserveCheck(a *cli.App, s cli.Shape) error {
	return a.Budget.Reserve("the check", probeBytes*lines(s))
}

// ReserveFactors counts the factors that info describes.
func ReserveFactors(a *cli.App, info saved.Info) error {
	bytes, err := info.Bytes()
	if err != nil {
		return err
	}
	return a.Budget.Reserve(fmt.Sprintf("the %s form of a %v matrix", info.Form, SavedShape(info)), bytes)
}
