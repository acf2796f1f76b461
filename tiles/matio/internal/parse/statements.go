package parse

import (
	"strconv"
	"strings"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
)

// A Statement is what a program printed above the data, which must then agree with it.
type Statement struct {
	Shape         // a side may be Unknown
	Entries int64 // of a list, or Unknown
	Line    int64 // 0 if there is none
}

// statementLength is how much of a comment or a title is looked at.
const statementLength = 256

// modulusStatements name the field in a comment or a title.
var modulusStatements = patterns(
	`(?i)^[%#\s]*Field\s*:\s*GF\s*\(\s*([^)]*?)\s*\)`,
	`(?i)^[%#\s]*(?:.*\b(?:linbox|givaro|modular|field).*\s)?modulo\s+(\d+)\b`,            // "the rank is 5 modulo 3" names none
	`^[^%#].* over (?:Finite Field (?:in \w+ )?of size|Ring of integers modulo) ([\d^]+)`, // Sage
	`^<\d+x\d+-matrix over GF\(([\d^]+)\)`,                                                // GAP
	`^z = Z\(([\d^,]+)\)$`,
)

// shapeStatements are titles that give the rows m and the columns n.
var shapeStatements = patterns(
	`^(?P<m>\d+)×(?P<n>\d+) [A-Za-z].*:$`,                                       // Julia
	`^(?P<m>\d+)×(?P<n>\d+) (?:sparse )?(?:logical|u?int\d+|single|double) \w+`, // MATLAB
	`^(?P<m>\d+) x (?P<n>\d+) (?:\w+ )?Matrix of class`,                         // R
	`^(?P<m>\d+) x (?P<n>\d+) (?:dense|sparse) matrix over `,                    // Sage
	`^(?:Vector space|Free module) of degree (?P<n>\d+) and (?:dimension|rank) (?P<m>\d+) over `,
	`^<(?P<m>\d+)x(?P<n>\d+)-matrix over `, // GAP
	`^(?P<m>\d+)-element [A-Za-z].*:$`,     // Julia's column
)

func patterns(sources ...string) (compiled []lazy.Pattern) {
	for _, source := range sources {
		compiled = append(compiled, lazy.Compile(source))
	}
	return compiled
}

// tidy returns the opening of a line, with single spaces in place of all others.
func tidy(line Line) Line {
	line.Text = strings.Join(strings.Fields(line.Text[:min(len(line.Text), statementLength)]), " ")
	return line
}

// heedComment takes what a comment above the data says of the matrix.
func (r *Reading) heedComment(line Line) error {
	line = tidy(line)
	for _, pattern := range modulusStatements {
		if match := pattern().FindStringSubmatch(line.Text); match != nil {
			return r.NameModulus(match[1], line.Number)
		}
	}
	r.hearsay.takeModulus(line)
	r.hearsay.takeShape(line)
	return nil
}

// heedTitle takes what a title says of the matrix.
func (r *Reading) heedTitle(line Line) error {
	line = tidy(line)
	for _, pattern := range shapeStatements {
		if match := pattern().FindStringSubmatch(line.Text); match != nil {
			cols := "1"
			if n := pattern().SubexpIndex("n"); n > 0 {
				cols = match[n]
			}
			if s, ok := ShapeOf(match[pattern().SubexpIndex("m")], cols); ok {
				r.Head.Stated.Shape, r.Head.Stated.Line = s, line.Number
			}
		}
	}
	return r.heedComment(line)
}

// ShapeOf reads two sides.
func ShapeOf(rows, cols string) (s Shape, ok bool) {
	m, errRows := strconv.ParseInt(rows, 10, 32)
	n, errCols := strconv.ParseInt(cols, 10, 32)
	return Shape{int(m), int(n)}, errRows == nil && errCols == nil
}

// Admits reports whether a shape has each side of s that is known.
func (s Shape) Admits(found Shape) bool {
	return (s.Rows == Unknown || s.Rows == found.Rows) && (s.Cols == Unknown || s.Cols == found.Cols)
}

// WarnOfLeadingZeros is for a format whose numbers may be runs of one-digit entries.
func (p *Parser) WarnOfLeadingZeros() {
	if padded := p.Padded(); padded.Number > 0 && !p.Head.Forced {
		p.Warnf(padded.Number, "read %s as one number; --from digits makes each digit an entry, and --from %s keeps this reading",
			Quote(padded.Text), p.Head.Format)
	}
}

// conclude holds the matrix that was read against all that the file says of it.
func (p *Parser) conclude() error {
	if stated := p.Head.Stated; !stated.Admits(p.shape) {
		return p.Errorf("found a %v matrix, expected %v as line %d says: it may be cut off", p.shape, stated.Shape, stated.Line)
	}
	if rounded := p.Rounded(); rounded.Number > 0 {
		advice := "save large integers as integers"
		if _, err := number.Parse(lex.Unquote([]byte(rounded.Text)), p.Ring.FieldSoFar()); err != nil {
			advice = "it was read exactly, which may change even the rank: write fractions, like 1/3"
		}
		p.Warnf(rounded.Number, "the decimal %s was probably rounded when it was saved; %s", Quote(rounded.Text), advice)
	}
	for _, comment := range p.Comments() {
		p.hearsay.takeModulus(tidy(comment))
	}
	if p.hearsay.check(p.Reading); p.fence != nil {
		p.fence.report(p.Reading)
	}
	return nil
}
