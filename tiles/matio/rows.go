package matio

import (
	"io"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
)

// readRows reads one row a line.
func (r *reading) readRows(h *head) (*tiles.Matrix, error) {
	if h.first.cells() == 0 { // under the comment that marks an empty matrix
		return r.allocate(h.shape, 0)
	}
	if h.first.endsEmpty {
		r.notef(h.body.Line, "took the separator that ends the row for no further column")
	}
	t := &table{reading: r}
	if r.source.Seekable() && !r.source.Compressed() {
		lines, size, err := r.countLines(h)
		if err != nil {
			return nil, err
		}
		t.expected = func(cols int) int {
			if lines > tiles.MaxSide || 2*lines*int64(cols) > size+1 {
				return 0 // the file is faulty, and reading on will say where
			}
			return int(lines)
		}
	}
	return r.parse(h, func(p *parser) (*tiles.Matrix, error) { return p.rows(t) })
}

func (r *reading) countLines(h *head) (lines, size int64, err error) {
	const shareOfTime = 0.15
	text, err := r.source.Pass(shareOfTime)
	if err != nil {
		return 0, 0, err
	}
	if _, err := io.CopyN(io.Discard, text, h.body.Offset); err != nil {
		return 0, 0, err
	}
	lines, size = lex.CountLines(text)
	return lines, size, nil
}

func (p *parser) rows(t *table) (*tiles.Matrix, error) {
	firstIndent := 0
	for p.Kind() != lex.End {
		indent, punctuation := p.gap()
		if p.Kind().EndsLine() {
			p.Next()
			continue
		}
		if t.rows == 0 {
			firstIndent = indent
		}
		if punctuation != lex.Blank {
			return nil, p.emptyCell(t.length)
		}
		p.skipLabel()
		separator, err := p.row(t)
		if err != nil {
			return nil, err
		}
		if separator == lex.Tab && indent != firstIndent {
			return nil, p.errorf("found a row that starts with %s, expected %d as in the first row: a cell may be empty",
				plural(indent, "tab", "tabs"), firstIndent)
		}
		if err := t.endRow(); err != nil {
			return nil, p.here(err)
		}
	}
	if err := p.failure(); err != nil {
		return nil, err
	}
	return t.finish()
}

// gap takes a run of separators. It returns their number and the kind of the
// commas or semicolons, beside which tabs are only padding.
func (p *parser) gap() (count int, punctuation lex.Kind) {
	for ; p.Kind().IsSeparator(); p.Next() {
		switch {
		case p.Kind() != lex.Tab && punctuation == lex.Blank:
			count, punctuation = 1, p.Kind()
		case p.Kind() != lex.Tab || punctuation == lex.Blank:
			count++
		}
	}
	return count, punctuation
}

// skipLabel takes the cell of an index column.
func (p *parser) skipLabel() {
	switch p.head.labels {
	case noLabels:
	case oneWordLabels:
		p.Next()
		p.skipSeparators()
	case separatedLabels:
		for !p.Kind().IsSeparator() && !p.Kind().EndsLine() {
			p.Next()
		}
		if p.Kind().IsSeparator() {
			p.Next()
		}
	}
}

// row takes the cells of a line, and returns what separated the last two. One
// line may not mix separators: 1,5;2,5 and 1,000 2,000 are not four entries.
func (p *parser) row(t *table) (separator lex.Kind, err error) {
	var single [1]uint64
	for first := true; ; first = false {
		if !first {
			if err := t.add(p.Run(separator)); err != nil {
				return 0, p.here(err)
			}
		}
		if !p.Kind().IsNumber() {
			return 0, p.notCell(t.length)
		}
		single[0] = p.Value()
		if err := t.add(single[:]); err != nil {
			return 0, p.here(err)
		}
		p.Next()
		count, next := p.gap()
		if next == lex.Blank && count > 0 {
			next = lex.Tab
		}
		switch {
		case p.Kind().EndsLine():
			return separator, p.failure()
		case count > 1:
			return 0, p.emptyCell(t.length)
		case !first && next != separator && max(next, separator) > lex.Tab && p.Kind().IsNumber():
			return 0, p.errorf("found both %s and %s between entries, expected one separator: "+
				"save numbers without decimal commas or thousands separators", separatorNames[separator], separatorNames[next])
		}
		separator = next
	}
}

var separatorNames = [...]string{lex.Blank: "spaces", lex.Tab: "tabs", lex.Comma: "commas", lex.Semicolon: "semicolons"}

// notCell reports what stands in a row after the given number of cells.
func (p *parser) notCell(before int) error {
	if p.Kind().IsSeparator() || p.Kind() == lex.Word && len(lex.Unquote(p.Text())) == 0 {
		return p.emptyCell(before)
	}
	return p.notEntry()
}

func (p *parser) emptyCell(before int) error {
	return p.errorf("found an empty cell in column %d, expected an entry (write 0 for zero)", before+1)
}
