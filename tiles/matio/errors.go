package matio

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// ErrNoModulus reports that neither the caller nor the input names a modulus.
var ErrNoModulus = errors.New("the file names no modulus")

// A ReadError says where and why an input could not be read.
type ReadError struct {
	Name string // the path, or what WithName gave
	Line int64  // from 1; 0 if the fault has no line
	Err  error
}

func (e *ReadError) Error() string { return locate(e.Name, e.Line) + e.Err.Error() }

func (e *ReadError) Unwrap() error { return e.Err }

// A MemoryError reports a matrix that was refused before its allocation.
type MemoryError struct {
	Rows, Cols      int    // from a pipe, the part seen so far
	Needed, Allowed uint64 // in bytes
}

func (e *MemoryError) Error() string {
	return fmt.Sprintf("reading a %d x %d matrix needs %d bytes of memory and %d are allowed (--max-memory); "+
		"even a sparse file is held densely", e.Rows, e.Cols, e.Needed, e.Allowed)
}

// locate returns the opening of an error or a note.
func locate(name string, line int64) string {
	if !utf8.ValidString(name) || strings.ContainsFunc(name, func(r rune) bool { return !strconv.IsPrint(r) }) {
		name = strconv.Quote(name)
	}
	if line == 0 {
		return name + ": "
	}
	return fmt.Sprintf("%s: line %d: ", name, line)
}

// errorAt returns a fault of the given line. Read fills in the name.
func errorAt(line int64, format string, args ...any) error {
	return &ReadError{Line: line, Err: fmt.Errorf(format, args...)}
}

// quote shows a piece of the input, shortened and with control characters escaped.
func quote(text []byte) string {
	const longest = 40
	if len(text) <= longest {
		return strconv.Quote(string(text))
	}
	return strconv.Quote(string(text[:longest])) + "..."
}

// plural returns a count with its noun.
func plural[N int | int64 | uint64](n N, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
