package main

import (
	"fmt"

	"github.com/pluqpar/pluqpar/tiles"
)

// indexBytes is what an elimination takes for each row and each column, in
// permutations and tables. It counts for a long, thin matrix.
const indexBytes = 40

// A shape is a matrix's field and size.
type shape struct {
	field      tiles.Field
	rows, cols int
}

func shapeOf(m *tiles.Matrix) shape { return shape{m.Field(), m.Rows(), m.Cols()} }

func (s shape) String() string { return fmt.Sprintf("%d x %d", s.rows, s.cols) }

// reserveMatrix counts a matrix that is about to be allocated against the
// memory limit, or refuses it. What is a noun, such as "null space".
func (a *app) reserveMatrix(what string, s shape) error {
	bytes, err := tiles.MatrixBytes(s.field, s.rows, s.cols)
	if err != nil {
		return err
	}
	return a.budget.Reserve(fmt.Sprintf("the %v %s", s, what), bytes)
}

// reserveElimination counts what decomposing a matrix takes besides the matrix.
func (a *app) reserveElimination(s shape) error {
	return a.budget.Reserve(fmt.Sprintf("eliminating a %v matrix", s), indexBytes*(uint64(s.rows)+uint64(s.cols)))
}

// workspace returns the memory left for temporaries, and whether that is less
// than they might take unasked.
func (a *app) workspace() (bytes uint64, short bool) {
	left := a.budget.Left()
	return left, left < (a.budget.Limit().Bytes-left)/2
}
