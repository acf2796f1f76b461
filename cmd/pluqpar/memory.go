package main

import (
	"cmp"
	"fmt"
	"runtime"

	"github.com/pluqpar/pluqpar/pluq"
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
	return a.budget.Reserve(fmt.Sprintf("eliminating a %v matrix", s), indexBytes*s.lines()+a.baseCaseBytes(s))
}

// baseCaseBytes bounds the working copies of a base case that is as long as the
// matrix, or made large with --cutoff. A usual one fits the program's own allowance.
func (a *app) baseCaseBytes(s shape) uint64 {
	const largestDefault, spareRows, copies = 128, 16, 7
	if a.flags.order == pluq.ZCurve && a.flags.cutoff == 0 {
		return 0
	}
	cutoff := cmp.Or(a.flags.cutoff, min(largestDefault, 1024/s.field.Bits()))
	if a.flags.order != pluq.ColumnMajor {
		s.rows = min(s.rows, cutoff)
	}
	if a.flags.order != pluq.RowMajor {
		s.cols = min(s.cols, cutoff)
	}
	return copies * (uint64(min(s.rows, s.cols)) + spareRows) * (s.lines() * uint64(s.field.Bits()) / 8)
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
