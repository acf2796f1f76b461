package main

import (
	"fmt"
	"runtime"

	"github.com/pluqpar/pluqpar/tiles"
)

// These are bytes for each row and each column. They count for a long, thin matrix.
const (
	indexBytes = 96  // an elimination's permutations and tables
	probeBytes = 300 // the random vectors of a check
)

// A shape is a matrix's field and size.
type shape struct {
	field      tiles.Field
	rows, cols int
}

func shapeOf(m *tiles.Matrix) shape { return shape{m.Field(), m.Rows(), m.Cols()} }

// lines counts the rows and the columns.
func (s shape) lines() uint64 { return uint64(s.rows) + uint64(s.cols) }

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
	return a.budget.Reserve(fmt.Sprintf("eliminating a %v matrix", s), indexBytes*s.lines())
}

// reserveCheck counts what verifying a decomposition takes.
func (a *app) reserveCheck(s shape) error {
	return a.budget.Reserve("the check", probeBytes*s.lines())
}

// releaseGarbage returns to the budget what nothing refers to any more.
func (a *app) releaseGarbage(bytes uint64) {
	runtime.GC()
	a.budget.Release(bytes)
}
