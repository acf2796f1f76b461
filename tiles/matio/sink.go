package matio

import (
	"fmt"

	"github.com/pluqpar/pluqpar/tiles"
)

// A Sink takes the entries of a matrix as they are read. Both methods are called
// from the goroutine that reads. An error from either ends the reading, and
// comes back inside a [*ReadError] with its line.
type Sink[V Value] interface {
	// Describe comes before the first entry, and again whenever a side that was
	// Unknown is known. When the reading has succeeded, both are.
	Describe(Header) error

	// Put takes a run of entries from (i, j), counted from 0: along row i, or
	// down column j if the order is ByColumns. The slice is valid only during the call.
	Put(i, j int, values []V) error
}

// A Value is an entry: a [Number], or a uint64 that is congruent to the entry
// mod p and need not be below p.
type Value interface{ uint64 | Number }

// Unknown stands for a side or a count that the input has not yet shown.
const Unknown = -1

// Order says which entries come, and how.
type Order int

// The orders. A side can be Unknown only ByRows, and then the number of columns
// is known before the second row.
const (
	ByRows    Order = iota // every entry, row after row
	ByColumns              // every entry, column after column
	Listed                 // some entries, in any order; the others are zero
)

// A Header describes a matrix that is being read.
type Header struct {
	Format     Format
	Field      tiles.Field // zero over the rationals
	Rows, Cols int
	Order      Order

	// Entries bounds how many are Listed, or is Unknown. It is only the file's claim.
	Entries int64

	// Duplicates is what a second Listed entry at one position means. With
	// DuplicatesDefault it is an error, which [Header.Repeated] words.
	Duplicates Duplicates

	// Flat is set in the summary of a single line, a flat list or an array of one
	// dimension, which does not say whether it is a row or a column.
	Flat bool

	// MaxMemory is what [WithMaxMemory] gave, for a sink that holds the entries to keep to.
	MaxMemory uint64

	base int // of the file's indices
}

// Repeated returns the error for a second entry at (i, j), counted from 0.
func (h Header) Repeated(i, j int) error {
	return fmt.Errorf("found a second entry at (%d, %d), expected each position once: "+
		"choose with --duplicates sum or --duplicates last", i+h.base, j+h.base)
}
