package formats

import (
	"bytes"
	"fmt"
	"io"
	"regexp"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/emit"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// maxDepth bounds the nesting of brackets.
const maxDepth = 8

func tooDeep(p *parse.Parser) error {
	return p.Errorf("found brackets nested more than %d deep, expected a list of rows", maxDepth)
}

const assignment = `^(?:[\pL_][\pL\w.]*\s*:?=\s*)?`

var (
	flintPattern   = regexp.MustCompile(`(?i)^<\s*(\d+)\s*x\s*(\d+)\s+integer\s+matrix(?:\s+mod\s+(\d+))?\s*>`)
	maplePattern   = regexp.MustCompile(`(?i)` + assignment + `Matrix(?:\(|\s+\(\s*(?:$|[\[{]|\d+\s*,))`)
	bracketPattern = regexp.MustCompile(assignment + `(?:[A-Za-z][\w.]*\(\s*)?[\[{]`)
)

// DetectBrackets recognises the opening of an expression.
func DetectBrackets(r *parse.Reading, line parse.Line) (parse.Sign, error) {
	match := flintPattern.FindStringSubmatch(line.Text)
	if match == nil {
		return startsIf(maplePattern.MatchString(line.Text) || bracketPattern.MatchString(line.Text)), nil
	}
	s, ok := parse.ShapeOf(match[1], match[2])
	if !ok {
		return parse.None, fmt.Errorf("found %s, expected sides of at most %d", parse.Quote(match[0]), tiles.MaxSide)
	}
	if r.Head.Stated = (parse.Statement{Shape: s, Line: line.Number}); match[3] != "" {
		return parse.Starts, r.NameModulus(match[3], line.Number)
	}
	return parse.Starts, nil
}

// ReadBrackets reads a list of rows in brackets, rows parted by semicolons in one
// pair of brackets, or rows in brackets one after another.
func ReadBrackets(r *parse.Reading) error {
	switch {
	case r.Head.Stated.Line > 0:
		return r.Parse(flint)
	case maplePattern.MatchString(r.Head.Sign.Text):
		return readMaple(r)
	}
	return r.Parse(brackets)
}

func brackets(p *parse.Parser) error {
	if p.Head.Sign.Number == 0 {
		return p.Unexpected(`"["`)
	}
	t, err := p.Table()
	if err != nil {
		return err
	}
	called := skipToBracket(p)
	if err := bracketed(p, t); err != nil {
		return err
	}
	if called {
		if err := skipBalanced(p, 1); err != nil {
			return err
		}
	}
	if err := afterBrackets(p); err != nil {
		return err
	}
	return t.Finish()
}

// flint reads rows under a header such as <2 x 2 integer matrix mod 7>.
func flint(p *parse.Parser) error {
	for !p.Kind().EndsLine() && !p.Is('[') {
		p.Next()
	}
	want := p.Head.Stated.Shape
	t, err := p.TableOf(want)
	if err != nil {
		return p.Here(err)
	}
	if p.SkipGaps(); p.Is('[') || want.Size() > 0 {
		if err := bracketed(p, t); err != nil {
			return err
		}
	}
	if t.Shape != want && t.Size()+want.Size() > 0 {
		return p.Errorf("found a %v matrix, expected %v as its header says: it may be cut off", t.Shape, want)
	}
	return afterBrackets(p)
}

// skipToBracket passes over "name =" and "array(", and reports whether it met the latter.
func skipToBracket(p *parse.Parser) (called bool) {
	for ; !p.Kind().EndsLine() && !p.Is('[') && !p.Is('{'); p.Next() {
		called = called || p.Is('(')
	}
	return called
}

func bracketed(p *parse.Parser, t *parse.Table) error {
	opener, closer := byte('['), byte(']')
	if p.Is('{') {
		opener, closer = '{', '}'
	}
	depth := 0
	for ; p.Is(opener); skipSpace(p) {
		if depth++; depth > maxDepth {
			return tooDeep(p)
		}
		p.Next()
	}
	if depth == 0 {
		return p.Unexpected(`"["`)
	}
	rowOpener, rowCloser := opener, closer
	if depth == 1 && opener == '[' && p.Is('(') { // tuples, as Sage prints A.rows()
		rowOpener, rowCloser, depth = '(', ')', 2
		p.Next()
	}
	first, err := list(p, t, rowCloser, depth == 1)
	if err != nil {
		return err
	}
	for !first.semicolons {
		if p.SkipGaps(); !p.Is(rowOpener) {
			break
		}
		p.Next()
		if _, err := list(p, t, rowCloser, false); err != nil {
			return err
		}
	}
	if depth == 1 {
		return checkBareLists(p, t, first)
	}
	for range depth - 1 {
		if p.SkipGaps(); !p.Is(closer) {
			return p.Unexpected("%q to close a list of rows", string(closer))
		}
		p.Next()
	}
	return nil
}

// checkBareLists ends rows that no outer bracket encloses.
func checkBareLists(p *parse.Parser, t *parse.Table, first listStyle) error {
	switch {
	case first.semicolons:
	case p.Kind().IsNumber():
		return p.Unexpected(`"[" to open a row`)
	case t.Rows == 1 && first.brokenAt > 0:
		return parse.ErrorAt(first.brokenAt, "found a line break between entries in one pair of brackets, "+
			`expected ";" if it ends a row or "," if it does not`)
	case t.Rows == 1 && t.Cols == 0:
		t.Rows = 0 // [] has no rows
	case t.Rows == 1:
		p.Flat = true
	}
	return nil
}

// listStyle is what one pair of brackets showed of its syntax.
type listStyle struct {
	semicolons bool
	brokenAt   int64 // the first line that starts with an entry after no comma
}

// list takes entries up to and with the closing bracket. They are one row, or
// several if semicolons are allowed.
func list(p *parse.Parser, t *parse.Table, closer byte, allowSemicolons bool) (style listStyle, err error) {
	var single [1]uint64
	separator := lex.Semicolon // the last one met; this one stands for the start of a row
	for {
		broken := skipSpace(p)
		switch kind := p.Kind(); {
		case kind.IsNumber():
			if broken && separator == lex.Blank && style.brokenAt == 0 {
				style.brokenAt = p.Line()
			}
			if separator != lex.Semicolon {
				err = t.Add(p.Run(separator))
			}
			if single[0], separator = p.Value(), lex.Blank; err == nil {
				err = t.Add(single[:])
			}
		case kind == lex.Comma && separator == lex.Blank:
			separator = lex.Comma
		case kind == lex.Semicolon && allowSemicolons:
			if style.semicolons, separator = true, lex.Semicolon; t.Length > 0 {
				err = t.EndRow()
			}
		case p.Is(closer):
			if t.Length > 0 || !style.semicolons {
				err = p.Here(t.EndRow())
			}
			p.Next()
			return style, err
		case kind == lex.Word:
			return style, p.NotEntry()
		default:
			return style, p.Unexpected("an entry or %q", string(closer))
		}
		if err != nil {
			return style, p.Here(err)
		}
		p.Next()
	}
}

// skipSpace passes over all gaps but commas and semicolons, and reports whether a line ended.
func skipSpace(p *parse.Parser) (broken bool) {
	for ; p.Kind() == lex.Tab || p.Kind() == lex.Newline || p.Kind() == lex.Comment; p.Next() {
		broken = broken || p.Kind() != lex.Tab
	}
	return broken
}

// skipBalanced passes the closing bracket that brings the depth to zero.
func skipBalanced(p *parse.Parser, depth int) error {
	for ; depth > 0; p.Next() {
		switch {
		case p.Kind() == lex.End:
			return p.Unexpected("a closing bracket")
		case atOpener(p):
			if depth++; depth > maxDepth {
				return tooDeep(p)
			}
		case atCloser(p):
			depth--
		}
	}
	return nil
}

func atOpener(p *parse.Parser) bool { return p.Is('[') || p.Is('(') || p.Is('{') }
func atCloser(p *parse.Parser) bool { return p.Is(']') || p.Is(')') || p.Is('}') }

// afterBrackets reads to the end, and notes any data on the way.
func afterBrackets(p *parse.Parser) error {
	for p.SkipGaps(); string(p.Text()) == ":"; p.SkipGaps() {
		p.Next()
	}
	switch {
	case atCloser(p):
		return p.Errorf("found %s, expected no more closing brackets than opening ones", parse.Quote(p.Text()))
	case p.Kind() == lex.Word && bytes.ContainsAny(p.Text()[:1], "~'^.*/"):
		return p.Errorf("found the operator %s, expected a matrix with nothing left to compute", parse.Quote(p.Text()))
	case p.Kind() != lex.End:
		p.Notef(p.Line(), "ignored what follows the matrix, from %s on", parse.Quote(p.Ahead()))
	}
	for p.Kind() != lex.End {
		p.Next()
	}
	return p.Failure()
}

// WriteBrackets writes JSON, one row a line. Rationals are strings.
func WriteBrackets(w io.Writer, m *emit.Matrix) error {
	appendRun := func(text []byte, run emit.Run) []byte {
		if run.First == 0 && run.Line > 0 {
			text = append(text, ",\n "...)
		}
		if run.First == 0 {
			text = append(text, '[')
		}
		switch text = run.AppendJSON(text); {
		case len(run.Words) == 0:
			text = append(text, ']')
		case run.EndsLine:
			text[len(text)-1] = ']'
		}
		return text
	}
	return m.WriteLines(w, emit.Layout{Header: "[", Footer: "]\n", EmptyLines: true, Append: appendRun})
}
