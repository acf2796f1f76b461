package matio

import (
	"bytes"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
)

// maxDepth bounds the nesting of brackets.
const maxDepth = 8

func (p *parser) tooDeep() error {
	return p.errorf("found brackets nested more than %d deep, expected a list of rows", maxDepth)
}

// brackets reads a list of rows in brackets, rows parted by semicolons in one
// pair of brackets, or rows in brackets one after another.
func (p *parser) brackets() (*tiles.Matrix, error) {
	if p.head.shaped {
		return p.flint()
	}
	if !bracketPattern.Match(p.Ahead()) && p.head.first.cells() > 0 {
		return nil, p.unexpected(`"["`)
	}
	t := &table{reading: p.reading}
	called := p.skipToBracket()
	if err := p.bracketed(t); err != nil {
		return nil, err
	}
	if called {
		if err := p.skipBalanced(1); err != nil {
			return nil, err
		}
	}
	if err := p.afterBrackets(); err != nil {
		return nil, err
	}
	return t.finish()
}

// flint reads rows under a header such as <2 x 2 integer matrix mod 7>.
func (p *parser) flint() (*tiles.Matrix, error) {
	for !p.Kind().EndsLine() && !p.Is('[') {
		p.Next()
	}
	t, want := &table{reading: p.reading}, p.head.shape
	if err := p.afford(want, 0, 0); err != nil {
		return nil, p.here(err)
	}
	if p.SkipGaps(); p.Is('[') || want.size() > 0 {
		if err := p.bracketed(t); err != nil {
			return nil, err
		}
	}
	if t.size() == 0 && want.size() == 0 {
		t.shape = want
	}
	if t.shape != want {
		return nil, p.errorf("found a %v matrix, expected %v as its header says: it may be cut off", t.shape, want)
	}
	if err := p.afterBrackets(); err != nil {
		return nil, err
	}
	return t.finish()
}

// skipToBracket passes over "name =" and "array(", and reports whether it met the latter.
func (p *parser) skipToBracket() (called bool) {
	for ; !p.Kind().EndsLine() && !p.Is('[') && !p.Is('{'); p.Next() {
		called = called || p.Is('(')
	}
	return called
}

func (p *parser) bracketed(t *table) error {
	opener, closer := byte('['), byte(']')
	if p.Is('{') {
		opener, closer = '{', '}'
	}
	depth := 0
	for ; p.Is(opener); p.skipSpace() {
		if depth++; depth > maxDepth {
			return p.tooDeep()
		}
		p.Next()
	}
	if depth == 0 {
		return p.unexpected(`"["`)
	}
	rowOpener, rowCloser := opener, closer
	if depth == 1 && opener == '[' && p.Is('(') { // tuples, as Sage prints A.rows()
		rowOpener, rowCloser, depth = '(', ')', 2
		p.Next()
	}
	first, err := p.list(t, rowCloser, depth == 1)
	if err != nil {
		return err
	}
	for !first.semicolons {
		if p.SkipGaps(); !p.Is(rowOpener) {
			break
		}
		p.Next()
		if _, err := p.list(t, rowCloser, false); err != nil {
			return err
		}
	}
	if depth == 1 {
		return p.checkBareLists(t, first)
	}
	for range depth - 1 {
		if p.SkipGaps(); !p.Is(closer) {
			return p.unexpected("%q to close a list of rows", string(closer))
		}
		p.Next()
	}
	return nil
}

// checkBareLists ends rows that no outer bracket encloses.
func (p *parser) checkBareLists(t *table, first listStyle) error {
	switch {
	case first.semicolons:
	case p.Kind().IsNumber():
		return p.unexpected(`"[" to open a row`)
	case t.rows == 1 && first.brokenAt > 0:
		return errorAt(first.brokenAt, "found a line break between entries in one pair of brackets, "+
			`expected ";" if it ends a row or "," if it does not`)
	case t.rows == 1 && t.cols == 0:
		t.rows = 0 // [] has no rows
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
func (p *parser) list(t *table, closer byte, allowSemicolons bool) (style listStyle, err error) {
	var single [1]uint64
	separator := lex.Semicolon // the last one met; this one stands for the start of a row
	for {
		broken := p.skipSpace()
		switch kind := p.Kind(); {
		case kind.IsNumber():
			if broken && separator == lex.Blank && style.brokenAt == 0 {
				style.brokenAt = p.Line()
			}
			if separator != lex.Semicolon {
				err = t.add(p.Run(separator))
			}
			if single[0], separator = p.Value(), lex.Blank; err == nil {
				err = t.add(single[:])
			}
		case kind == lex.Comma && separator == lex.Blank:
			separator = lex.Comma
		case kind == lex.Semicolon && allowSemicolons:
			if style.semicolons, separator = true, lex.Semicolon; t.length > 0 {
				err = t.endRow()
			}
		case p.Is(closer):
			if t.length > 0 || !style.semicolons {
				err = p.here(t.endRow())
			}
			p.Next()
			return style, err
		case kind == lex.Word:
			return style, p.notEntry()
		default:
			return style, p.unexpected("an entry or %q", string(closer))
		}
		if err != nil {
			return style, p.here(err)
		}
		p.Next()
	}
}

// skipSpace passes over all gaps but commas and semicolons, and reports whether a line ended.
func (p *parser) skipSpace() (broken bool) {
	for ; p.Kind() == lex.Tab || p.Kind() == lex.Newline || p.Kind() == lex.Comment; p.Next() {
		broken = broken || p.Kind() != lex.Tab
	}
	return broken
}

// skipBalanced passes the closing bracket that brings the depth to zero.
func (p *parser) skipBalanced(depth int) error {
	for ; depth > 0; p.Next() {
		switch {
		case p.Kind() == lex.End:
			return p.unexpected("a closing bracket")
		case p.atOpener():
			if depth++; depth > maxDepth {
				return p.tooDeep()
			}
		case p.atCloser():
			depth--
		}
	}
	return nil
}

func (p *parser) atOpener() bool { return p.Is('[') || p.Is('(') || p.Is('{') }
func (p *parser) atCloser() bool { return p.Is(']') || p.Is(')') || p.Is('}') }

// afterBrackets reads to the end, and notes any data on the way.
func (p *parser) afterBrackets() error {
	for p.SkipGaps(); string(p.Text()) == ":"; p.SkipGaps() {
		p.Next()
	}
	switch {
	case p.atCloser():
		return p.errorf("found %s, expected no more closing brackets than opening ones", quote(p.Text()))
	case p.Kind() == lex.Word && bytes.ContainsAny(p.Text()[:1], "~'^.*/"):
		return p.errorf("found the operator %s, expected a matrix with nothing left to compute", quote(p.Text()))
	case p.Kind() != lex.End:
		p.notef(p.Line(), "ignored what follows the matrix, from %s on", quote(p.Ahead()))
	}
	for p.Kind() != lex.End {
		p.Next()
	}
	return p.failure()
}
