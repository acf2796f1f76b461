package pluq

import (
	"errors"
	"fmt"
)

// ErrShape matches, with [errors.Is], the error for a shape that does not fit
// the operation, such as the determinant of a matrix that is not square.
var ErrShape = errors.New("the shape does not fit the operation")

type shapeError string

func shapeErrorf(format string, args ...any) error { return shapeError(fmt.Sprintf(format, args...)) }

func (e shapeError) Error() string { return string(e) }

func (shapeError) Unwrap() error { return ErrShape }

// SingularError reports a square matrix that has no inverse.
type SingularError struct{ Size, Rank int }

func (e *SingularError) Error() string {
	return fmt.Sprintf("the matrix is singular: it is %d×%d and has rank %d", e.Size, e.Size, e.Rank)
}

// InconsistentError reports a system that has no solution.
type InconsistentError struct {
	Left  bool // the system is X·A = B, not A·X = B
	Index int  // the first column of B, or row if Left, that has no solution
}

func (e *InconsistentError) Error() string {
	line := "column"
	if e.Left {
		line = "row"
	}
	return fmt.Sprintf("the system is inconsistent: %s %d of B, counting from 0, is no combination of the %ss of A",
		line, e.Index, line)
}

// MemoryError reports an elimination that has outgrown its memory limit.
type MemoryError struct {
	Need  uint64 // bytes to go on with; the end may need more
	Limit uint64
}

func (e *MemoryError) Error() string {
	return fmt.Sprintf("not enough memory: the elimination needs at least %d bytes, and the limit is %d", e.Need, e.Limit)
}

// VerifyError reports factors that are not what they claim to be.
type VerifyError struct {
	Reason string // the first fault found; its indices start at 0
}

func (e *VerifyError) Error() string { return "the decomposition is wrong: " + e.Reason }
