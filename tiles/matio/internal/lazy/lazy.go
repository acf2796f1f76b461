// Package lazy compiles a pattern when it is first used. A reading needs few of
// them, and compiling all would cost every run of a program 2 ms and 1 MB.
package lazy

import (
	"regexp"
	"sync"
)

// A Pattern returns its compiled form.
type Pattern func() *regexp.Regexp

// Compile returns the pattern of source, which must be valid.
func Compile(source string) Pattern {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(source) })
}
