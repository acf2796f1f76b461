package expression

import (
	"strings"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// A gauge measures the entries of the first pass.
type gauge struct {
	*parse.Reading
	parse.Shape // the rows ended and the longest, or the largest position and one
	length      int
	ragged      bool
	count, next int64 // of the entries, and when to look at the memory again
}

func (g *gauge) Add(values []uint64) error {
	g.length += len(values)
	return g.grow(len(values), parse.Shape{Rows: g.Rows + 1, Cols: max(g.Cols, g.length)})
}

func (g *gauge) EndRow() error {
	g.ragged = g.ragged || g.Rows > 0 && g.length != g.Cols
	g.Rows, g.Cols, g.length = g.Rows+1, max(g.Cols, g.length), 0
	return nil
}

func (g *gauge) at(i, j int, _ uint64) error {
	g.Rows, g.Cols = max(g.Rows, i+1), max(g.Cols, j+1)
	return g.grow(1, g.Shape)
}

func (g *gauge) grow(entries int, s parse.Shape) error {
	if g.count += int64(entries); g.count < g.next {
		return nil
	}
	g.next = g.count + 1<<16
	return g.AffordSkim(s, uint64(g.count), 0)
}

// A plan says where the entries of the last pass go.
type plan struct {
	form       form
	shape      parse.Shape // Unknown, if rows are to show it
	line       int64       // that a refusal of the shape names
	room       int64       // for entries in one list, or Unknown
	base       int
	padded     bool
	byColumns  bool
	semicolons bool
	warning    string
}

// wanted returns the sides that the sizes give, by a dialect's rule.
func (f *facts) wanted(d *dialect) parse.Shape {
	s := f.sides
	switch {
	case f.oneSize == parse.Unknown:
	case d.oneSize == bothSides, f.form == absent && s.Cols == parse.Unknown:
		s = parse.Shape{Rows: f.oneSize, Cols: f.oneSize}
	case d.oneSize == rowsOrColumns && f.magma && f.form == flat:
		s.Cols = f.oneSize
	default:
		s.Rows = f.oneSize
	}
	return s
}

// fits reports whether the measured entries make a matrix of the wanted sides, with none missing.
func (g *gauge) fits(f form, want parse.Shape) bool {
	known := int64(max(want.Rows, want.Cols))
	switch {
	case f != flat:
		return !g.ragged && want.Admits(g.Shape)
	case want == unknownShape:
		return true
	case min(want.Rows, want.Cols) != parse.Unknown:
		return g.count == want.Size()
	}
	return g.count == 0 || known > 0 && g.count%known == 0
}

// plan settles the shape from the facts of the first pass.
func (w *walker) plan(g *gauge) (*plan, error) {
	w.magma = w.magma || strings.Contains(w.Head.Opening, ":=") && w.ring
	d := w.dialect
	if w.calls > 0 {
		d = dialectOf(w.name, &w.facts)
	}
	if d == sage && !w.ring && (w.base == 1 || (w.form == flat || w.form == rows) && !g.fits(w.form, w.wanted(d))) {
		d = maple // whose old package spells the name as Sage does
	}
	if d == maple && w.form == keyed && w.base == 0 && g.count > 0 {
		d = sage
	}
	want := w.wanted(d)
	pl := &plan{form: w.form, shape: want, line: w.Head.Body.Line, room: parse.Unknown, base: w.base, semicolons: w.bareRows && w.form == rows}
	switch {
	case w.form == flat:
		return pl, w.planFlat(pl, d, g)
	case w.form == absent, w.form == keyed:
		pl.shape = completed(want, parse.Shape{Rows: max(g.Rows-w.base, 0), Cols: max(g.Cols-w.base, 0)})
	case w.form == rows && d.padded:
		pl.shape = completed(want, g.Shape)
		pl.room, pl.padded = int64(pl.shape.Cols), !g.fits(rows, pl.shape)
		if pl.padded && (g.Rows < pl.shape.Rows || !g.ragged) { // rows of many lengths can only be Maple's
			pl.warning = filledUp(pl.shape)
		}
	case min(want.Rows, want.Cols) == parse.Unknown:
		pl.shape = unknownShape
	}
	return pl, nil
}

func filledUp(s parse.Shape) string {
	return "filled a " + s.String() + " matrix up with zeros, as Maple does; if it comes from another system, a size or some entries are missing"
}

func completed(s, by parse.Shape) parse.Shape {
	if s.Rows == parse.Unknown {
		s.Rows = by.Rows
	}
	if s.Cols == parse.Unknown {
		s.Cols = by.Cols
	}
	return s
}

var sageAssignment = lazy.Compile(`^\w+\s*=`)

func (w *walker) planFlat(pl *plan, d *dialect, g *gauge) error {
	count, want := int(g.count), pl.shape
	pl.byColumns = d.byColumn && !w.byRows
	switch side := max(want.Rows, want.Cols, 1); {
	case want == unknownShape && count == 0:
		if pl.shape = (parse.Shape{}); w.Head.Stated.Line > 0 && w.Head.Stated.Size() == 0 {
			pl.shape = w.Head.Stated.Shape
		}
	case want == unknownShape && (w.column || d.byColumn && (w.name != "c" || w.calls > 1)):
		pl.shape = parse.Shape{Rows: count, Cols: 1}
	case want == unknownShape:
		if pl.shape, pl.byColumns, w.Flat = (parse.Shape{Rows: 1, Cols: count}), false, true; w.name == "Matrix" && d == maple && count > 1 {
			pl.warning = "read the flat list as a row, as Maple and Sage do; SymPy makes it a column"
		}
	case d.padded:
		if pl.padded = !g.fits(flat, want); pl.padded {
			pl.warning = filledUp(want)
		}
	case !g.fits(flat, want):
		return parse.ErrorAt(pl.line, "found %s, expected enough to fill a matrix of the sizes given: it may be cut off", parse.Plural(count, "entry", "entries"))
	case d.oneSize == rowsOrColumns && w.oneSize != parse.Unknown && !w.magma && !sageAssignment().MatchString(w.Head.Opening) && g.count != int64(side)*int64(side):
		return parse.ErrorAt(pl.line, "found one size, which counts the rows in Sage and the columns in Magma, expected both: write %d, %d or %d, %d",
			side, count/side, count/side, side)
	default:
		pl.shape = completed(want, parse.Shape{Rows: count / side, Cols: count / side})
	}
	pl.room = pl.shape.Size()
	return nil
}
