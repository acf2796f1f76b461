package matio

import "errors"

// labels says how the rows of a table are labelled.
type labels int

const (
	noLabels        labels = iota
	separatedLabels        // up to the first separator, as pandas and R's write.csv save them
	oneWordLabels          // one quoted cell, as R's write.table saves them
)

// mostTitles ends the search for a matrix in a file of something else.
const mostTitles = 10_000

// titles are the lines passed over on the way to the data.
type titles struct {
	count       int
	first, last outline
	indexed     outline // the last that names every column but the first
	doubtful    bool    // the last is all numbers, and is a header only if labelled rows follow
}

// consider takes the next line, and reports whether the body is now found.
func (t *titles) consider(p *parser, line outline) (found bool, err error) {
	h := p.head
	if line.endsEmpty && !line.isTitle() && t.last.fields > line.fields && !t.doubtful { // under a column's name
		return false, p.emptyCell(line.fields)
	}
	if labels := t.labelsOf(line); labels != noLabels && h.announce(Rows) {
		h.labels, h.first = labels, line
		t.report(p.reading)
		p.notef(line.start.Line, "skipped the first column, which the header shows to be an index")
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
		if line.opensEmpty && !line.hasGaps && line.fields > 1 {
			t.indexed = line
		}
		t.last, t.doubtful = line, !line.isTitle()
		return false, nil
	case t.last.resemblesRowAbove(line):
		return false, errorAt(t.last.start.Line, "found words among the numbers of %s, expected a row of entries; "+
			"if it is a title, put # in front", quote(t.last.text))
	}
	h.first = line
	t.report(p.reading)
	return true, nil
}

// retract makes the doubtful header the first row.
func (t *titles) retract(p *parser) {
	p.head.body, p.head.first = t.last.start, t.last
	t.count--
	t.report(p.reading)
}

// mayNumberColumns recognises the header ",0,1,2" of columns that have no names.
func (o outline) mayNumberColumns() bool {
	return o.opensEmpty && !o.hasGaps && o.isNumeric() && o.counting && o.firstValue <= 1
}

// resemblesRowAbove recognises a first row with a slip in it, which must not pass for a title.
func (o outline) resemblesRowAbove(row outline) bool {
	sameLength := o.cells() == row.cells() || row.fields > 1 && o.fields == row.fields || row.partial && o.cells() > row.cells()
	return o.numbers+o.faulty > o.words && sameLength
}

// labelsOf says whether row starts with a label, given the header above it.
func (t *titles) labelsOf(row outline) labels {
	header := t.last
	switch {
	case t.count == 0 || row.opensEmpty || row.numbers == 0:
	case t.doubtful && header.firstValue == 1 && row.isNumeric() && row.firstValue > 1:
		// ",1,2" above "3,4,5" is likelier a table that lacks its first cell.
	case t.indexed.fields == row.fields:
		if !row.laterText || !row.isTitle() || row.numbers >= row.fields/2 {
			return separatedLabels
		}
	case header.quoted == header.cells() && row.opensQuote && row.quoted == 1 && !row.laterWords &&
		(row.cells() == header.cells()+1 || row.partial && header.cells() >= row.cells()):
		return oneWordLabels
	}
	return noLabels
}

func (t *titles) report(r *reading) {
	switch {
	case t.count == 1:
		r.notef(t.first.start.Line, "skipped the title or column names %s", quote(t.first.text))
	case t.count > 1:
		r.notef(t.first.start.Line, "skipped %d lines of titles or column names, from %s on", t.count, quote(t.first.text))
	}
}

func (t *titles) noNumbers() error {
	return errorAt(t.last.start.Line, "found %s and no line of numbers alone above it, expected a matrix", quote(t.last.text))
}

// atEnd deals with a file that ends before any data.
func (t *titles) atEnd(p *parser) error {
	switch h := p.head; {
	case t.doubtful:
		t.retract(p)
		return nil
	case t.count > 0:
		return t.noNumbers()
	case h.marked && h.format == Rows:
		return nil
	case h.format == MTX:
		return p.unexpected("the line of sizes")
	}
	return errors.New("found no entries (the input is empty, or only comments), expected a matrix")
}
