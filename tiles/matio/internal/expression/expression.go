// Package expression reads a matrix as a computer algebra system prints or takes
// it: lists in brackets, perhaps inside calls. There is one grammar, and a table of
// dialects says what a call's arguments mean.
//
// The shape may depend on what follows the entries, so a first pass gathers the
// facts. It stops at the first row where it can, as it does in JSON.
package expression

import (
	"errors"
	"strings"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// maxDepth bounds the nesting of brackets, and that of calls.
const maxDepth = 8

var (
	// label matches what a system, or a program's text, puts before a value.
	label = lazy.Compile("^(?:`+|(?:%\\d+\\s*=|Out ?\\[\\d+\\][:=]|return\\s|[\\pL_][\\pL\\w.]*\\s*(?::?=|<-))\\s*)?" +
		`(?:(?:U?Int\d*|Bool|BigInt|Float\d+|Any|Real|Rational\{\w+\}|ZZ|QQ)(\[)\s*[-\d])?`)

	opening = lazy.Compile(`^(?:` + strings.Join([]string{
		`(?:[A-Za-z][\w.]*\(\s*)*\\?[\[{]`,
		`(?i:matrix)(?:\(|\s+\(\s*(?:$|[\[{]|\d+\s*,)|\s*\{\s*(?:\{|$))`,
		`(?:\w+\.Matrix|(?:Immutable|Mutable)\w*Matrix|Mat|[Vv]ector|(?:\w+\.)?array\(\s*)\(`,
		`(?:(?:structure|array)\(\s*(?:data\s*=\s*)?)?c\(\s*(?:$|[-\d])`,
		`(?:structure|array)\(\s*\d+:\d`,
		`\([-+\d\s,;/.()\[\]]*$`,
		`\|[^|]*\d[^|]*\|\s*$`,
		`\|[-\d\s/]{80}`, // a long row may not show its end
	}, "|") + `)`)
)

// codeTitle matches the parameters that name a code, as in "[7, 4, 3] Linear Code".
var codeTitle = lazy.Compile(`(?i)^\[\[?\d+(?:, ?\d+){1,2}\]\]?[^\[\]]*\bcode\b`)

// Start returns where in a line an expression starts, if one does.
func Start(line string) (offset int, ok bool) {
	if line[0]-'0' <= 9 || line[0] == '[' && codeTitle().MatchString(line) {
		return 0, false
	}
	match := label().FindStringSubmatchIndex(line)
	if offset = match[1]; match[2] >= 0 { // Julia's type
		offset = match[2]
	}
	return offset, opening().MatchString(line[offset:])
}

var errEnough = errors.New("the rest cannot change the plan")

// Read reads the expression that the body starts with.
func Read(r *parse.Reading) error {
	var scout walker
	var g gauge
	err := r.Skim(func(p *parse.Parser) error {
		g.Reading, scout = r, newWalker(p, &g, nil)
		return scout.text()
	})
	if err != nil && !errors.Is(err, errEnough) {
		return err
	}
	pl, err := scout.plan(&g)
	if err != nil {
		return err
	}
	return r.Parse(pl.read)
}

// ReadRows reads rows in brackets, of a shape that a header has stated.
func ReadRows(r *parse.Reading) error {
	return r.Parse((&plan{form: rows, shape: r.Head.Stated.Shape, room: parse.Unknown, line: r.Head.Stated.Line}).read)
}
