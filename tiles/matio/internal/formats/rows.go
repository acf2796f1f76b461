package formats

import (
	"fmt"
	"io"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/emit"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// rowsMark settles that bare numbers are rows.
const rowsMark = "# rows"

var (
	markPattern  = lazy.Compile(`(?i)^#\s*rows[\s,;]*$`)
	emptyPattern = lazy.Compile(`^# empty, (\d+) x (\d+)\s*$`)
)

// DetectRows recognises the comments that WriteRows puts above rows that need
// them, and a print in blocks of columns.
func DetectRows(r *parse.Reading, line parse.Line) (parse.Sign, error) {
	if markPattern().MatchString(line.Text) {
		return parse.Names, nil
	}
	if blocksPattern().MatchString(line.Text) {
		return parse.Starts, nil
	}
	if sides := emptyPattern().FindStringSubmatch(line.Text); sides != nil && r.Head.Sign.Number > 0 {
		s, ok := parse.ShapeOf(sides[1], sides[2])
		if !ok || s.Size() > 0 {
			return parse.None, fmt.Errorf("found %s, expected a side of 0 and another of at most %d", parse.Quote(line.Text), tiles.MaxSide)
		}
		r.Head.Stated.Shape, r.Head.Stated.Line = s, line.Number
	}
	return parse.None, nil
}

// ReadRows reads one row a line.
func ReadRows(r *parse.Reading) error {
	h := &r.Head
	if h.Opening != "" {
		return readBlocks(r)
	}
	if h.First.Cells() == 0 { // under the comment that marks an empty matrix
		s := parse.Shape{Rows: max(h.Stated.Rows, 0), Cols: max(h.Stated.Cols, 0)}
		return r.Parse(func(p *parse.Parser) error { return p.AllEntries(s, parse.ByRows) })
	}
	if h.First.EndsEmpty {
		r.Notef(h.Body.Line, "took the separator that ends the row for no further column")
	}
	lines, size, err := r.CountLines()
	if err != nil {
		return err
	}
	return r.Parse(func(p *parse.Parser) error {
		t, err := p.Table()
		if err != nil {
			return err
		}
		t.Expected = func(cols int) int {
			if lines > tiles.MaxSide || 2*lines*int64(cols) > size+1 {
				return 0 // the file is faulty, and reading on will say where
			}
			return int(lines)
		}
		return rows(p, t)
	})
}

func rows(p *parse.Parser, t *parse.Table) error {
	firstIndent := 0
	var column firstColumn
	for p.Kind() != lex.End {
		indent, punctuation := p.Gap()
		if p.Kind().EndsLine() {
			p.Next()
			continue
		}
		if t.Rows == 0 {
			firstIndent = indent
		}
		if punctuation != lex.Blank {
			return p.EmptyCell(t.Length)
		}
		column.take(p, t.Rows)
		skipLabel(p)
		separator, err := row(p, t)
		if err != nil {
			return err
		}
		if separator == lex.Tab && indent != firstIndent {
			return p.Errorf("found a row that starts with %s, expected %d as in the first row: a cell may be empty",
				parse.Plural(indent, "tab", "tabs"), firstIndent)
		}
		if err := t.EndRow(); err != nil {
			return p.Here(err)
		}
	}
	if err := p.Failure(); err != nil {
		return err
	}
	if column.warn(p, t.Rows); p.Head.Labels == parse.NoLabels && p.Head.Sign.Number == 0 {
		p.WarnOfLeadingZeros()
	}
	p.Flat = t.Rows == 1 && p.Head.Labels == parse.NoLabels && p.Head.Sign.Number == 0
	return t.Finish()
}

// row takes the cells of a line, and returns what separated the last two. One
// line may not mix separators: 1,5;2,5 and 1,000 2,000 are not four entries.
func row(p *parse.Parser, t *parse.Table) (separator lex.Kind, err error) {
	var single [1]uint64
	for first := true; ; first = false {
		if !first {
			if err := t.Add(p.Run(separator)); err != nil {
				return 0, p.Here(err)
			}
		}
		dot := p.AtDot()
		if !p.Kind().IsNumber() && (!dot || separator != lex.Blank) { // between commas or tabs, a dot is a missing value
			return 0, p.NotCell(t.Length)
		}
		if single[0] = 0; !dot {
			single[0] = p.Value()
		}
		if err := t.Add(single[:]); err != nil {
			return 0, p.Here(err)
		}
		p.Next()
		count, next := p.Gap()
		if next == lex.Blank && count > 0 {
			next = lex.Tab
		}
		switch {
		case p.Kind().EndsLine():
			return separator, p.Failure()
		case count > 1:
			return 0, p.EmptyCell(t.Length)
		case dot && next != lex.Blank:
			return 0, p.EmptyCell(t.Length - 1)
		case !first && next != separator && max(next, separator) > lex.Tab && p.Kind().IsNumber():
			return 0, p.Errorf("found both %s and %s between entries, expected one separator: "+
				"save numbers without decimal commas or thousands separators", separatorNames[separator], separatorNames[next])
		}
		separator = next
	}
}

var separatorNames = [...]string{lex.Blank: "spaces", lex.Tab: "tabs", lex.Comma: "commas", lex.Semicolon: "semicolons"}

// WriteRows writes a row a line, with spaces.
func WriteRows(w io.Writer, m *emit.Matrix) error { return writeTable(w, m, ' ') }

// WriteCSV writes a row a line, with commas.
func WriteCSV(w io.Writer, m *emit.Matrix) error { return writeTable(w, m, ',') }

func writeTable(w io.Writer, m *emit.Matrix, separator byte) error {
	l := emit.Layout{Append: func(text []byte, run emit.Run) []byte {
		if text = run.Append(text, separator); run.EndsLine {
			text[len(text)-1] = '\n'
		}
		return text
	}}
	switch {
	case m.Rows == 0 || m.Cols == 0:
		l.Header = fmt.Sprintf("%s\n# empty, %d x %d\n", rowsMark, m.Rows, m.Cols)
	case !readsAsRows(m, separator == ','):
		l.Header = rowsMark + "\n"
	}
	return m.WriteLines(w, l)
}

// readsAsRows puts the bare rows of m to the test that reading would.
func readsAsRows(m *emit.Matrix, commas bool) bool {
	if m.Cols != 2 && m.Cols != 3 {
		return true
	}
	s := survey{commas: commas}
	for value, natural := range m.Naturals {
		if s.add(value, natural); s.length < uint64(m.Cols) {
			continue
		}
		if s.endLine(); s.settled() {
			break
		}
	}
	return s.guess(s.lines == uint64(m.Rows), parse.Outline{}, false).format == parse.Rows
}
