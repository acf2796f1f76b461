package matio

import (
	"fmt"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
)

// A putter stores the entry at (i, j), counted from 0.
type putter func(i, j int, value uint64) error

// scatter returns the putter for a sparse format, whose own rule for a repeated
// entry is given. With DuplicatesDefault for a rule, that is an error.
func (r *reading) scatter(a *tiles.Matrix, rule Duplicates, base int) putter {
	if r.duplicates != DuplicatesDefault {
		rule = r.duplicates
	}
	field, refuseRepeat := a.Field(), r.repeatGuard(a, base)
	return func(i, j int, value uint64) error {
		switch value = field.Reduce(value); rule {
		case DuplicatesLast:
		case DuplicatesSum:
			value = field.Add(value, a.At(i, j))
		default:
			if err := refuseRepeat(i, j, value); err != nil {
				return err
			}
		}
		a.Set(i, j, value)
		return nil
	}
}

// repeatGuard returns a check of each entry on its way into a. The matrix itself
// shows where earlier ones went, so only the zeros need remembering.
func (r *reading) repeatGuard(a *tiles.Matrix, base int) putter {
	zeros := newPositions(uint64(a.Rows()), uint64(a.Cols()))
	affordable := uint64(4 << 10)
	return func(i, j int, value uint64) error {
		if a.At(i, j) != 0 || zeros.contains(uint64(i), uint64(j)) {
			return fmt.Errorf("found a second entry at (%d, %d), expected each position once: "+
				"choose with --duplicates sum or --duplicates last", i+base, j+base)
		}
		if value != 0 {
			return nil
		}
		if zeros.insert(uint64(i), uint64(j)); zeros.bytes() <= affordable {
			return nil
		}
		affordable = zeros.bytes()
		return r.afford(shapeOf(a), affordable, 0)
	}
}

// triple takes "i j v", or "i j" of a pattern, counted from 1. A line may hold
// several, but none is split over lines: a missing number must not shift the rest.
func (p *parser) triple(s shape, pattern bool, put putter) error {
	if i, j, value, ok := p.Triple(); ok && !pattern && i-1 < uint64(s.rows) && j-1 < uint64(s.cols) {
		if err := put(int(i-1), int(j-1), value); err != nil {
			return p.here(err)
		}
		p.SkipTriple()
		return nil
	}
	i, err := p.index("row index", 1, s.rows)
	if err != nil {
		return err
	}
	p.skipSeparators()
	if pattern && p.Kind() == lex.Natural && p.Value()-1 < uint64(s.cols) {
		return p.store(i, int(p.Value()-1), 1, put)
	}
	j, err := p.index("column index", 1, s.cols)
	if err != nil {
		return err
	}
	p.skipSeparators()
	return p.entry(i, j, put)
}

// entry takes the value at (i, j).
func (p *parser) entry(i, j int, put putter) error {
	if !p.Kind().IsNumber() {
		return p.notEntry()
	}
	return p.store(i, j, p.Value(), put)
}

// store puts an entry, and then moves past its last token.
func (p *parser) store(i, j int, value uint64, put putter) error {
	if err := put(i, j, value); err != nil {
		return p.here(err)
	}
	p.Next()
	return nil
}

// triples takes count triples, which must be the last of the file.
func (p *parser) triples(count uint64, s shape, pattern bool, put putter) error {
	for k := range count {
		if p.SkipGaps(); p.Kind() == lex.End {
			return p.unexpected("the %d entries that the header counts, not %d", count, k)
		}
		if err := p.triple(s, pattern, put); err != nil {
			return err
		}
	}
	return p.end("the %d entries that the header counts", count)
}
