package parse

import (
	"fmt"
	"strconv"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
)

// A Line is text that stands on, or is about, one line of the input.
type Line = lex.Line

// An Error is the fault of one line.
type Error struct {
	Line int64
	Err  error
}

func (e *Error) Error() string { return e.Err.Error() }

func (e *Error) Unwrap() error { return e.Err }

// ErrorAt returns a fault of the given line.
func ErrorAt(line int64, format string, args ...any) error {
	return &Error{line, fmt.Errorf(format, args...)}
}

// Quote shows a piece of the input, shortened and with control characters escaped.
func Quote[T string | []byte](text T) string {
	const longest = 40
	if len(text) <= longest {
		return strconv.Quote(string(text))
	}
	return strconv.Quote(string(text[:longest])) + "..."
}

// Plural returns a count with its noun.
func Plural[N int | int64 | uint64](n N, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
