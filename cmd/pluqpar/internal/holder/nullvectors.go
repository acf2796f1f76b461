package holder

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// nullVectors is a null space that is read off a reduced echelon form as it is
// written. So its identity, which may be nearly all of it, takes no memory.
type nullVectors struct {
	reduced *tiles.Matrix // the row form, or for a left null space the column form
	profile []int
	left    bool
}

// asNullVectors reports whether a null space of the given shape should be such a result, for
// an echelon form of the other.
func asNullVectors(a *cli.App, null, echelon cli.Shape) bool {
	return a.ResultFormat().Sparse() && denseBytes(echelon) < denseBytes(null)
}

// reserveNullSpace counts a dense one. A refusal names the sparse formats, if they would take less.
func reserveNullSpace(a *cli.App, null, echelon cli.Shape) error {
	err := ReserveMatrix(a, "null space", null)
	if err != nil && denseBytes(echelon) <= a.Budget.Left() {
		return fmt.Errorf("%w; %s", err, cli.SparseAdvice)
	}
	return err
}

func (v nullVectors) Shape() cli.Shape {
	s := cli.ShapeOf(v.reduced)
	if v.left {
		return s.Sized(s.Rows-len(v.profile), s.Rows)
	}
	return s.Sized(s.Cols, s.Cols-len(v.profile))
}

func (v nullVectors) Write(w io.Writer, format matio.Format, options ...matio.Option) error {
	if v.left {
		return writeNonzeros(w, format, v.Shape(), options, v.asRows)
	}
	return writeNonzeros(w, format, v.Shape(), options, v.asColumns)
}

func (v nullVectors) asRows(yield func(matio.Position, uint64) bool) {
	field, row := v.reduced.Field(), make([]uint64, len(v.profile))
	for i := range v.reduced.Rows() {
		before, isPivot := slices.BinarySearch(v.profile, i)
		if isPivot {
			continue
		}
		v.reduced.ReadRow(i, 0, row[:before])
		for k, value := range row[:before] {
			if value != 0 && !yield(matio.Position{Row: i - before, Col: v.profile[k]}, field.Neg(value)) {
				return
			}
		}
		if !yield(matio.Position{Row: i - before, Col: i}, 1) {
			return
		}
	}
}

func (v nullVectors) asColumns(yield func(matio.Position, uint64) bool) {
	field, n := v.reduced.Field(), v.reduced.Cols()
	for i := range n {
		k, isPivot := slices.BinarySearch(v.profile, i)
		if !isPivot {
			if !yield(matio.Position{Row: i, Col: i - k}, 1) {
				return
			}
			continue
		}
		before := k + 1 // pivots to the left of an entry
		for at, value := range nonzerosOf(v.reduced.View(k, i+1, 1, n-i-1)) {
			j := i + 1 + at.Col
			for before < len(v.profile) && v.profile[before] < j {
				before++
			}
			if !yield(matio.Position{Row: i, Col: j - before}, field.Neg(value)) {
				return
			}
		}
	}
}

func (v nullVectors) AppendEntry(text []byte, row, col int) []byte {
	place, vector := row, col
	if v.left {
		place, vector = col, row
	}
	free := vector // the place of that vector's one
	for _, pivot := range v.profile {
		if pivot <= free {
			free++
		}
	}
	value := uint64(0)
	switch k, isPivot := slices.BinarySearch(v.profile, place); {
	case place == free:
		value = 1
	case isPivot && v.left:
		value = v.reduced.Field().Neg(v.reduced.At(free, k))
	case isPivot:
		value = v.reduced.Field().Neg(v.reduced.At(k, free))
	}
	return strconv.AppendUint(text, value, 10)
}
