package parse

import "github.com/pluqpar/pluqpar/tiles/matio/internal/lex"

// TakeTriple takes "i j v", or "i j" of a pattern, counted from 1. A line may hold
// several, but none is split over lines: a missing number must not shift the rest.
func (p *Parser) TakeTriple(s Shape, pattern bool, put Put) error {
	if i, j, value, ok := p.Triple(); ok && !pattern && i-1 < uint64(s.Rows) && j-1 < uint64(s.Cols) {
		if err := put(int(i-1), int(j-1), value); err != nil {
			return p.Here(err)
		}
		p.SkipTriple()
		return nil
	}
	i, err := p.Index("row index", 1, s.Rows)
	if err != nil {
		return err
	}
	p.SkipSeparators()
	if pattern && p.Kind() == lex.Natural && p.Value()-1 < uint64(s.Cols) {
		return p.store(i, int(p.Value()-1), 1, put)
	}
	j, err := p.Index("column index", 1, s.Cols)
	if err != nil {
		return err
	}
	p.SkipSeparators()
	return p.Entry(i, j, put)
}

// Entry takes the value at (i, j).
func (p *Parser) Entry(i, j int, put Put) error {
	if !p.Kind().IsNumber() {
		return p.NotEntry()
	}
	return p.store(i, j, p.Value(), put)
}

// store puts an entry, and then moves past its last token.
func (p *Parser) store(i, j int, value uint64, put Put) error {
	if err := put(i, j, value); err != nil {
		return p.Here(err)
	}
	p.Next()
	return nil
}

// Triples takes count triples, which must be the last of the file.
func (p *Parser) Triples(count uint64, s Shape, pattern bool, put Put) error {
	for k := range count {
		if p.SkipGaps(); p.Kind() == lex.End {
			return p.Unexpected("the %d entries that the header counts, not %d", count, k)
		}
		if err := p.TakeTriple(s, pattern, put); err != nil {
			return err
		}
	}
	return p.ExpectEnd("the %d entries that the header counts", count)
}
