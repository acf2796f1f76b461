package matio

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// ErrNoModulus reports that neither the caller nor the input names a modulus.
var ErrNoModulus = parse.ErrNoModulus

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
	Rows, Cols      int    // from a pipe, the part seen so far; 0 for an archive that has not shown them
	Needed, Allowed uint64 // in bytes
}

func (e *MemoryError) Error() string {
	what := fmt.Sprintf("a %d x %d matrix", e.Rows, e.Cols)
	if e.Rows == 0 && e.Cols == 0 {
		what = "the archive"
	}
	return fmt.Sprintf("reading %s needs %d bytes of memory and %d are allowed (--max-memory)", what, e.Needed, e.Allowed)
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

// explain turns any failure into the error that Read promises.
func (s settings) explain(err error) error {
	if stopped := s.ctx.Err(); stopped != nil {
		return stopped
	}
	located := &ReadError{Name: s.name, Err: err}
	if fault, ok := errors.AsType[*parse.Error](err); ok {
		located.Line, located.Err = fault.Line, fault.Err
	}
	if failure, ok := located.Err.(*os.PathError); ok { //nolint:errorlint // only a bare one repeats the name
		located.Err = failure.Err
	}
	return located
}
