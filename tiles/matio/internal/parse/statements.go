package parse

import (
	"regexp"
	"strconv"
	"strings"
)

// A Statement is a shape that a line above the data gives.
type Statement struct {
	Shape
	Line int64 // 0 if there is none
}

// statementLength is how much of a comment is looked at.
const statementLength = 256

var (
	fieldPattern = regexp.MustCompile(`(?i)^[%#\s]*Field\s*:\s*GF\s*\(\s*([^)]*?)\s*\)`)
	// A remark such as "the rank is 5 modulo 3" names no modulus.
	linboxPattern = regexp.MustCompile(`(?i)^[%#\s]*(?:.*\b(?:linbox|givaro|modular|field).*\s)?modulo\s+(\d+)\b`)
)

// heed takes what a comment says of the matrix.
func (r *Reading) heed(line Line) error {
	text := strings.Join(strings.Fields(line.Text[:min(len(line.Text), statementLength)]), " ") // no-break spaces too
	for _, pattern := range []*regexp.Regexp{fieldPattern, linboxPattern} {
		if match := pattern.FindStringSubmatch(text); match != nil {
			return r.NameModulus(match[1], line.Number)
		}
	}
	return nil
}

// ShapeOf reads two sides.
func ShapeOf(rows, cols string) (s Shape, ok bool) {
	m, errRows := strconv.ParseInt(rows, 10, 32)
	n, errCols := strconv.ParseInt(cols, 10, 32)
	return Shape{int(m), int(n)}, errRows == nil && errCols == nil
}
