package matio

import (
	"slices"
	"strings"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
)

// readMaple reads Matrix(sizes, entries, options). A call without sizes takes a
// first pass to measure it, since its rows may be short.
func (r *reading) readMaple(h *head) (*tiles.Matrix, error) {
	s, err := r.measureMaple(h)
	if err != nil {
		return nil, err
	}
	return r.parse(h, func(p *parser) (*tiles.Matrix, error) {
		_, sizes, err := p.mapleSizes()
		if err != nil {
			return nil, err
		}
		a, err := p.newMatrix(s)
		if err != nil {
			return nil, err
		}
		if _, err := p.mapleEntries(s, sizes > 0, p.scatter(a, DuplicatesDefault, 1)); err != nil {
			return nil, err
		}
		if err := p.mapleOptions(); err != nil {
			return nil, err
		}
		return a, p.afterBrackets()
	})
}

func (r *reading) measureMaple(h *head) (shape, error) {
	p, err := r.open(h, false)
	if err != nil {
		return shape{}, err
	}
	defer p.Close()
	s, sizes, err := p.mapleSizes()
	if err != nil || sizes > 0 {
		return s, err
	}
	rows, err := p.mapleEntries(shape{tiles.MaxSide, tiles.MaxSide}, false, func(i, j int, _ uint64) error {
		if i < s.rows && j < s.cols {
			return nil
		}
		s = shape{max(s.rows, i+1), max(s.cols, j+1)}
		return p.afford(s, 0, 0)
	})
	s.rows = max(s.rows, rows)
	return s, err
}

// mapleSizes takes the call up to its entries. One size stands for both.
func (p *parser) mapleSizes() (s shape, sizes int, err error) {
	for !p.Is('(') && p.Kind() != lex.End {
		p.Next()
	}
	p.Next()
	for p.SkipGaps(); sizes < 2 && p.Kind().IsNumber(); p.SkipGaps() {
		if s.cols, err = p.side([]string{"rows", "columns"}[sizes]); err != nil {
			return s, 0, err
		}
		if sizes++; sizes == 1 {
			s.rows = s.cols
		}
	}
	return s, sizes, nil
}

// mapleEntries takes a set, a list of rows, a flat list, or nothing at all after
// the sizes. It returns the number of rows in a list of them.
func (p *parser) mapleEntries(s shape, sized bool, put putter) (rows int, err error) {
	switch {
	case p.Is('{'):
		return 0, p.mapleSet(s, put)
	case !p.Is('[') && sized:
		return 0, nil
	case !p.Is('['):
		return 0, p.unexpected("sizes, rows in brackets or {(i,j)=v}")
	}
	p.Next()
	if p.skipSpace(); p.Kind().IsNumber() {
		return 0, p.mapleList(s.size(), func(k int64) error {
			return p.entry(int(k/int64(s.cols)), int(k%int64(s.cols)), put)
		})
	}
	for depth := 2; p.Is('['); p.SkipGaps() {
		if rows == s.rows {
			return 0, p.errorf("found another row, expected %d as the call says", s.rows)
		}
		p.Next()
		for p.skipSpace(); p.Is('['); p.Next() {
			if depth++; depth > maxDepth {
				return 0, p.tooDeep()
			}
		}
		if depth > 2 {
			return 0, p.errorf("found a list within a row, expected an entry")
		}
		if err := p.mapleList(int64(s.cols), func(j int64) error { return p.entry(rows, int(j), put) }); err != nil {
			return 0, err
		}
		rows++
	}
	return rows, p.expect(']')
}

// mapleList takes at most limit entries and the closing bracket.
func (p *parser) mapleList(limit int64, entry func(k int64) error) error {
	for k := int64(0); ; k++ {
		if p.skipSpace(); p.Is(']') || k == limit {
			return p.expect(']')
		}
		if err := entry(k); err != nil {
			return err
		}
		if p.skipSpace(); p.Kind() == lex.Comma {
			p.Next()
		}
	}
}

// mapleSet takes {(i,j)=v, ...}.
func (p *parser) mapleSet(s shape, put putter) error {
	p.Next()
	for p.SkipGaps(); p.Is('('); p.SkipGaps() {
		p.Next()
		p.SkipGaps()
		i, err := p.index("row index", 1, s.rows)
		if err != nil {
			return err
		}
		p.SkipGaps()
		j, err := p.index("column index", 1, s.cols)
		if err != nil {
			return err
		}
		if err := p.expect(')', '='); err != nil {
			return err
		}
		p.skipSpace()
		if err := p.entry(i, j, put); err != nil {
			return err
		}
	}
	return p.expect('}')
}

// harmless lists, for each option that can change the entries, the values that do not.
var harmless = map[string][]string{
	"shape":     {"", "rectangular"},
	"scan":      {"rectangular", "rows", "rectangularrows"},
	"fill":      {"0"},
	"transpose": {"false"},
}

// mapleOptions takes name=value pairs and the closing parenthesis.
func (p *parser) mapleOptions() error {
	for p.SkipGaps(); p.Kind() == lex.Word; p.SkipGaps() {
		name := strings.ToLower(string(p.Text()))
		p.Next()
		if err := p.expect('='); err != nil {
			return err
		}
		value, err := p.mapleValue()
		if err != nil {
			return err
		}
		if values, matters := harmless[name]; matters && !slices.Contains(values, value) {
			return p.errorf("found the option %s, expected none that changes the entries: save the full matrix",
				quote([]byte(name+"="+value)))
		}
	}
	return p.expect(')')
}

// mapleValue takes an option's value, and returns the start of its words run together.
func (p *parser) mapleValue() (string, error) {
	const enough = 64
	var value string
	for depth := 1; depth > 1 || p.Kind() != lex.Comma && !p.atCloser(); p.Next() {
		switch {
		case p.Kind() == lex.End:
			return "", p.unexpected(`")"`)
		case p.atOpener():
			if depth++; depth > maxDepth {
				return "", p.tooDeep()
			}
		case p.atCloser():
			depth--
		case (p.Kind() == lex.Word || p.Kind().IsNumber()) && len(value) < enough:
			value += strings.ToLower(string(p.Text()))
		}
	}
	return value, nil
}

// expect takes the given symbols.
func (p *parser) expect(symbols ...byte) error {
	for _, symbol := range symbols {
		if p.skipSpace(); !p.Is(symbol) {
			return p.unexpected("%q", string(symbol))
		}
		p.Next()
	}
	return nil
}
