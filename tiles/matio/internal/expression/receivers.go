package expression

import "github.com/pluqpar/pluqpar/tiles/matio/internal/parse"

// read makes the last pass.
func (pl *plan) read(p *parse.Parser) error {
	to, err := pl.receiver(p)
	if err != nil {
		return &parse.Error{Line: pl.line, Err: err}
	}
	w := newWalker(p, to, pl)
	if err := w.text(); err != nil {
		return err
	}
	if p.WarnOfLeadingZeros(); pl.warning != "" {
		p.Warnf(pl.line, "%s", pl.warning)
	}
	t, isTable := to.(table)
	if !isTable {
		return nil
	}
	want := completed(w.wanted(w.dialect), pl.shape)
	if !want.Admits(t.Shape) && (t.Size() > 0 || pl.shape.Size() != 0) {
		return p.Errorf("found a %v matrix, expected %v as line %d says: it may be cut off", t.Shape, completed(want, t.Shape), pl.line)
	}
	if pl.shape != unknownShape {
		return nil
	}
	return t.Finish()
}

func (pl *plan) receiver(p *parse.Parser) (receiver, error) {
	switch {
	case pl.form == keyed, pl.form == absent:
		put, err := p.List(parse.Header{Shape: pl.shape, Order: parse.Once, Entries: parse.Unknown, Base: pl.base})
		return scatter{put: put}, err
	case pl.shape == unknownShape:
		t, err := p.Table()
		return table{Table: t}, err
	case pl.form != flat && !pl.padded:
		t, err := p.TableOf(pl.shape)
		return table{Table: t}, err
	}
	order := parse.ByRows
	if pl.padded {
		order = parse.Distinct
	} else if pl.byColumns {
		order = parse.ByColumns
	}
	s, err := p.Stream(pl.shape, order)
	return &stream{Stream: s, byRows: pl.form == rows}, err
}

// The receivers of the last pass. Each is given only what its form has, unless the file changes.
type (
	table struct {
		*parse.Table
		keyless
	}
	scatter struct {
		put parse.Put
	}
	stream struct {
		*parse.Stream
		keyless
		byRows bool
		row    int
	}
	keyless struct{}
)

func (keyless) at(int, int, uint64) error { return parse.ErrChanged }

func (s scatter) at(i, j int, value uint64) error { return s.put(i, j, value) }
func (scatter) Add([]uint64) error                { return parse.ErrChanged }
func (scatter) EndRow() error                     { return parse.ErrChanged }

func (s *stream) EndRow() error {
	if s.byRows {
		s.EndLine(s.row)
		s.row++
	}
	return nil
}
