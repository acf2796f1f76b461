package parse

import (
	"errors"
	"slices"
)

// Labels says how the rows of a table are labelled.
type Labels int

// The kinds of label.
const (
	NoLabels        Labels = iota
	SeparatedLabels        // up to the first separator, as pandas and R's write.csv save them
	OneWordLabels          // one cell, as R's write.table saves them and as data frames print
	CountingLabels         // the same, where only the space before the header shows them
)

// mostTitles ends the search for a matrix in a file of something else.
const mostTitles = 10_000

// titles are the lines passed over on the way to the data.
type titles struct {
	count       int
	first, last Outline
	indexed     Outline // the last that names every column but the first
	doubtful    bool    // the last is all numbers, and is a header only if labelled rows follow
}

// consider takes the next line, and reports whether the body is now found.
func (t *titles) consider(p *Parser, line Outline) (found bool, err error) {
	h := &p.Head
	if line.EndsEmpty && !line.isTitle() && t.last.fields > line.fields && !t.doubtful { // under a column's name
		return false, p.EmptyCell(line.fields)
	}
	if labels := t.labelsOf(line); labels != NoLabels && h.announce(Rows) {
		h.Labels, h.First = labels, line
		t.report(p.Reading)
		p.Notef(line.start.Line, "skipped the first column, which the header shows to be an index")
		return true, nil
	}
	switch {
	case t.doubtful:
		t.retract(p)
		return true, nil
	case line.isTitle() && t.count == mostTitles:
		return false, t.noNumbers()
	case line.isTitle(), line.mayNumberColumns():
		if t.count++; t.count == 1 {
			t.first = line
		}
		if line.OpensEmpty && !line.HasGaps && line.fields > 1 {
			t.indexed = line
		}
		t.last, t.doubtful = line, !line.isTitle()
		return false, nil
	case t.last.resemblesRowAbove(line):
		return false, ErrorAt(t.last.start.Line, "found words among the numbers of %s, expected a row of entries; "+
			"if it is a title, put # in front", Quote(t.last.Text))
	}
	if h.First, h.Titled = line, t.count > 0; h.Titled {
		t.last.compare(p.Reading, line)
	}
	t.report(p.Reading)
	return true, nil
}

// compare looks for what the last title, which is skipped, has in common with the first row.
func (o Outline) compare(r *Reading, row Outline) {
	switch cells := row.Cells(); {
	case o.Cells() == 0 && o.marks == cells && cells > 1, o.Cells() == cells && cells > 2 && o.numbers > 0 && o.marks == 0:
		r.Warnf(o.start.Line, "skipped %s, which is as long as a row; if it is a title, put # in front", Quote(o.Text))
	case o.words == o.Cells() && o.words == cells-1 && o.marks == 0:
		r.Head.ShortHeader = o.start.Line
	}
}

// retract makes the doubtful header the first row.
func (t *titles) retract(p *Parser) {
	p.Head.Body, p.Head.First = t.last.start, t.last
	t.count--
	t.report(p.Reading)
}

// mayNumberColumns recognises the header ",0,1,2" or " 0 1 2" of columns that have no names.
func (o Outline) mayNumberColumns() bool {
	return !o.HasGaps && o.IsNumeric() && o.counting && (o.OpensEmpty && o.firstValue <= 1 || o.indent > 0 && o.firstValue == 0)
}

// resemblesRowAbove recognises a first row with a slip in it, which must not pass for a title.
func (o Outline) resemblesRowAbove(row Outline) bool {
	sameLength := o.Cells() == row.Cells() || row.fields > 1 && o.fields == row.fields || row.partial && o.Cells() > row.Cells()
	return o.numbers+o.faulty > o.words && sameLength
}

// labelsOf says whether row starts with a label, given the header above it.
func (t *titles) labelsOf(row Outline) Labels {
	header := t.last
	switch {
	case t.count == 0 || row.OpensEmpty || row.numbers == 0:
	case t.doubtful && header.firstValue == 1 && row.IsNumeric() && row.firstValue > 1:
		// ",1,2" above "3,4,5" is likelier a table that lacks its first cell.
	case t.indexed.fields == row.fields:
		if !row.laterText || !row.isTitle() || row.numbers >= row.fields/2 {
			return SeparatedLabels
		}
	case header.quoted == header.Cells() && row.opensQuote && row.quoted == 1 && !row.laterWords &&
		(row.Cells() == header.Cells()+1 || row.partial && header.Cells() >= row.Cells()):
		return OneWordLabels
	case header.indent <= row.indent, header.fields > 1, row.fields > 1, row.laterWords, row.Cells() != header.Cells()+1:
	case !t.doubtful && (header.words < header.Cells() || header.marks > 0):
	case header.alignsWith(row):
		return OneWordLabels
	case header.indent == 1 && !row.IsNumeric():
		return OneWordLabels
	case (header.indent == 1 || t.doubtful) && row.firstValue == 0:
		return CountingLabels
	}
	return NoLabels
}

// alignsWith reports whether each name ends where a cell of row does, from the second on.
func (o Outline) alignsWith(row Outline) bool {
	names, cells := o.rightEdges(), row.rightEdges()[1:]
	n := min(len(names), len(cells))
	if len(names) != o.Cells() || len(cells) != o.Cells() { // only the openings are known
		n--
	}
	return n > 0 && slices.Equal(names[:n], cells[:n])
}

func (o Outline) rightEdges() (columns []int) {
	runes := []rune(string(o.Text) + " ")
	for k := 1; k < len(runes); k++ {
		if runes[k] == ' ' && runes[k-1] != ' ' {
			columns = append(columns, o.indent+k)
		}
	}
	return columns
}

func (t *titles) report(r *Reading) {
	switch {
	case t.count == 1:
		r.Notef(t.first.start.Line, "skipped the title or column names %s", Quote(t.first.Text))
	case t.count > 1:
		r.Notef(t.first.start.Line, "skipped %d lines of titles or column names, from %s on", t.count, Quote(t.first.Text))
	}
}

func (t *titles) noNumbers() error {
	return ErrorAt(t.last.start.Line, "found %s and no line of numbers alone above it, expected a matrix", Quote(t.last.Text))
}

// atEnd deals with a file that ends before any data.
func (t *titles) atEnd(p *Parser) error {
	switch h := &p.Head; {
	case t.doubtful:
		t.retract(p)
		return nil
	case t.count > 0:
		return t.noNumbers()
	case h.Sign.Number > 0: // the format's reader knows whether that is a fault
		h.Body = p.Position()
		return nil
	case h.Format != "" && h.Format != Rows:
		return p.Unexpected("a matrix")
	}
	return errors.New("found no entries (the input is empty, or only comments), expected a matrix")
}
