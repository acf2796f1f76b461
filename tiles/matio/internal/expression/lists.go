package expression

import (
	"bytes"
	"strings"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

var closers = [256]byte{'[': ']', '(': ')', '{': '}'}

// opener returns the bracket that the current token opens, or 0.
func (w *walker) opener() byte {
	if w.atMagmaList() {
		w.magma = true
		w.Next()
	}
	if !w.atOpener() {
		return 0
	}
	return byte(w.Value())
}

// list takes a list of rows in brackets, one list, or rows in brackets one after another.
func (w *walker) list() error {
	outer := w.opener()
	if outer == 0 {
		return w.Unexpected(`"["`)
	}
	inner, depth, alone := outer, 0, false
	for next := outer; next == inner || next != 0 && depth == 1 && outer != '{' && next != '{'; next = w.opener() {
		if inner, depth = next, depth+1; depth > maxDepth {
			return w.tooDeep()
		}
		w.Next()
		alone = w.skipSpace()
	}
	switch {
	case depth > 1:
		return w.nested(outer, inner, depth)
	case outer == '{' && w.calls == 0 && !w.inObject && w.atMember():
		return w.object()
	case outer == '{' && w.calls > 0 && w.atKey():
		return w.keys()
	}
	return w.bare(outer, alone)
}

// nested takes rows, the first of which is open, and the brackets around them.
func (w *walker) nested(outer, inner byte, depth int) error {
	if err := w.settle(rows); err != nil {
		return err
	}
	var adjacentAt int64 // a line where only spaces part two rows
	commas := false
	for {
		if _, err := w.row(closers[inner], false); err != nil {
			return err
		}
		comma, adjacent := w.Kind() == lex.Comma, w.Is(inner)
		if w.SkipGaps(); w.opener() != inner {
			break
		}
		if commas = commas || comma; adjacent && adjacentAt == 0 {
			adjacentAt = w.Line()
		}
		w.Next()
	}
	if commas && adjacentAt > 0 {
		w.warnf(adjacentAt, "read the lists as rows, although commas part only some of them; if they are matrices side by side, keep one")
	}
	for ; depth > 1; depth-- {
		closer := closers[inner]
		if depth == 2 {
			closer = closers[outer]
		}
		if w.SkipGaps(); !w.Is(closer) {
			return w.Unexpected("%q to close a list of rows", string(closer))
		}
		w.Next()
	}
	return nil
}

// bare takes a list that is open and that no other encloses, and any more like it.
func (w *walker) bare(opener byte, alone bool) error {
	w.form, w.bareRows = flat, true
	first, err := w.row(closers[opener], opener == '[')
	if err != nil || w.form == rows {
		return err
	}
	for !first.semicolon && !w.combined {
		if w.skipSpace(); w.calls > 0 && w.Kind() == lex.Comma { // as in Maxima's matrix([1], [2])
			if w.SkipGaps(); w.Is(opener) && w.dialect.lenient {
				if err := w.secondList(); err != nil {
					return err
				}
			}
		} else if w.calls == 0 {
			w.skipBetweenRows(&first)
		}
		if !w.Is(opener) {
			break
		}
		if err := w.settle(rows); err != nil {
			return err
		}
		w.Next()
		if _, err := w.row(closers[opener], false); err != nil {
			return err
		}
	}
	if w.calls == 0 && !first.semicolon && w.Kind().IsNumber() {
		if opener == '(' && w.width == 2 {
			return w.Errorf(`found %s, expected "(" to open a row: if the lines are positions and entries, save the sparse matrix as .npz or .mtx`, parse.Quote(w.Text()))
		}
		return w.Unexpected("%q to open a row", string(opener))
	}
	if w.form == rows {
		return nil
	}
	return w.single(first, alone)
}

// secondList deals with a list that follows another among the arguments of a call that takes one matrix.
func (w *walker) secondList() error {
	if strings.HasSuffix(w.name, "sparse") {
		return w.Errorf(`found the lists of sparse(I, J, V), expected a matrix: save lines "i j value", and add --from triples`)
	}
	if w.height == 1 {
		w.warnf(w.Line(), "read the arguments of %s as rows", parse.Quote(w.name))
	}
	return nil
}

func (w *walker) skipBetweenRows(first *style) {
	first.statement = first.statement || w.Kind() == lex.Semicolon
	w.SkipGaps()
}

// single settles the form of the only list. A line break in it ends a row in
// MATLAB and Julia, and is only wrapping where NumPy prints a vector.
func (w *walker) single(s style, alone bool) error {
	assigned := w.calls == 0 && matlabAssignment().MatchString(w.Head.Opening)
	switch {
	case s.brokenAt > 0 && (assigned || s.semicolon || alone && w.calls == 0):
		w.form = lines
	case s.brokenAt > 0 && !w.dialect.padded && (w.dialect != sage || w.ring):
		return parse.ErrorAt(s.brokenAt, "found a line break between entries in one pair of brackets, "+
			`expected ";" if it ends a row or "," if it does not`)
	case s.semicolon:
		w.form = rows
	case assigned && s.statement && s.continuedAt > 0:
		w.warnf(s.continuedAt, `read the list as one row, where MATLAB would end a row at the line break; write ";" there if it does`)
	}
	return nil
}

var matlabAssignment = lazy.Compile(`^[\pL_][\pL\w.]*\s*=\s*\[`)

// style is what one pair of brackets showed of its syntax.
type style struct {
	semicolon   bool
	doubled     bool  // two semicolons have met
	statement   bool  // a semicolon follows the brackets
	brokenAt    int64 // the first line that starts with an entry after no comma
	continuedAt int64 // and after one
}

// row takes entries up to and with the closing bracket. They are one row, or
// several if semicolons are allowed.
func (w *walker) row(closer byte, allowSemicolons bool) (s style, err error) {
	if err := w.universe(); err != nil {
		return s, err
	}
	separator := lex.Semicolon // the last one met; this one stands for the start of a row
	for err == nil {
		broken := w.skipSpace()
		switch kind := w.Kind(); {
		case kind == lex.Comma && separator == lex.Blank:
			separator = lex.Comma
			w.Next()
		case kind == lex.Semicolon && allowSemicolons:
			if s.semicolon, separator = true, lex.Semicolon; w.length > 0 {
				err = w.endRow()
			}
			w.Next()
			s.doubled = s.doubled || w.Kind() == lex.Semicolon
		case s.doubled && kind.IsNumber():
			return s, w.Errorf(`found ";;", which joins columns in Julia, expected one ";" between rows`)
		case w.Is(closer):
			if w.length > 0 || !s.semicolon && !w.isSpacer() {
				err = w.endRow()
			}
			w.Next()
			return s, err
		case kind.IsNumber(), kind == lex.Word && !w.atDecoration(allowSemicolons, s):
			if broken && allowSemicolons && separator != lex.Semicolon {
				separator, err = w.lineBreak(&s, separator)
			}
			if err == nil && s.semicolon && w.form != rows {
				err = w.settle(rows)
			}
			if err == nil {
				separator, err = lex.Blank, w.run(separator)
			}
		case kind == lex.Word, w.Is('|') && separator == lex.Blank: // Sage's subdivisions
			w.Next()
			w.skipSpace()
		default:
			return s, w.Unexpected("an entry or %q", string(closer))
		}
	}
	return s, err
}

// lineBreak deals with an entry that starts a line in the middle of a row, and returns what then precedes it.
func (w *walker) lineBreak(s *style, separator lex.Kind) (lex.Kind, error) {
	if w.chosen != nil && w.chosen.form == lines || s.semicolon && w.height > 0 && w.length == w.width {
		s.brokenAt = w.Line()
		return lex.Semicolon, w.endRow()
	}
	switch {
	case separator == lex.Comma && s.continuedAt == 0:
		s.continuedAt = w.Line()
	case separator == lex.Blank && s.brokenAt == 0:
		if s.brokenAt = w.Line(); w.chosen != nil && w.chosen.semicolons {
			w.warnf(s.brokenAt, `took the line break for a space, where MATLAB would end a row; write ";" there if it does`)
		}
	}
	return separator, nil
}

// isSpacer reports whether an empty pair of brackets only parts rows, as in SymPy's and Sage's prints.
func (w *walker) isSpacer() bool { return w.width > 0 && w.calls == 0 && w.bareRows }

// atDecoration reports whether the current word is Sage's rule between rows, or
// MATLAB's "..." or GAP's backslash at the end of a line.
func (w *walker) atDecoration(single bool, s style) bool {
	text := w.Text()
	if string(text) == `\` {
		return len(bytes.TrimSpace(w.Ahead())) == 1
	}
	if string(text) == "..." && single && (s.semicolon || matlabAssignment().MatchString(w.Head.Opening)) {
		rest := strings.TrimSpace(string(w.Ahead()[len(text):]))
		return rest == "" || rest[0] == '%'
	}
	return w.length == 0 && w.width > 0 && w.bareRows && len(bytes.Trim(text, "-+")) == 0 && bytes.HasPrefix(w.Ahead()[min(len(text), len(w.Ahead())):], []byte("]"))
}

var universePattern = lazy.Compile(`^[A-Za-z]\w*(?:\([^()]*\))?\s*\|`)

// universe takes the "GF(7) |" that opens one of Magma's sequences.
func (w *walker) universe() error {
	if w.skipSpace(); w.Kind() != lex.Word || !universePattern().Match(w.Ahead()) {
		return nil
	}
	text, err := w.phrase()
	if err != nil {
		return err
	}
	isRing, err := w.takeRing(text)
	if err == nil && !isRing {
		return w.Errorf("found %s, expected an entry or a known ring", parse.Quote(text))
	}
	w.magma = true
	w.Next()
	return err
}

// degrees matches what Macaulay2 prints before the row of a graded map.
var degrees = lazy.Compile(`^\{[-\d, ]*\}\s*\|`)

// bars takes Macaulay2's "| 1 2 |", a row a line.
func (w *walker) bars() error {
	if err := w.settle(rows); err != nil {
		return err
	}
	for ; w.Is('|') || w.Is('{') && degrees().Match(w.Ahead()); w.skipSpace() {
		for !w.Is('|') {
			w.Next()
		}
		for w.Next(); !w.Is('|'); {
			if !w.Kind().IsNumber() {
				return w.NotEntry()
			}
			if err := w.run(lex.Blank); err != nil {
				return err
			}
		}
		if err := w.endRow(); err != nil {
			return err
		}
		if w.Next(); !w.Kind().EndsLine() {
			return w.Unexpected("the end of the line after the second bar")
		}
	}
	return nil
}
