package formats

import (
	"slices"
	"strings"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// readMaple reads Matrix(sizes, entries, options). A call without sizes takes a
// first pass to measure it, since its rows may be short.
func readMaple(r *parse.Reading) error {
	var s parse.Shape
	if err := r.Skim(func(p *parse.Parser) (err error) {
		s, err = measureMaple(p)
		return err
	}); err != nil {
		return err
	}
	return r.Parse(func(p *parse.Parser) error {
		_, sizes, err := mapleSizes(p)
		if err != nil {
			return err
		}
		put, err := p.List(parse.Header{Shape: s, Order: parse.Once, Entries: parse.Unknown, Base: 1})
		if err != nil {
			return p.Here(err)
		}
		if _, err := mapleEntries(p, s, sizes > 0, put); err != nil {
			return err
		}
		if err := mapleOptions(p); err != nil {
			return err
		}
		return afterBrackets(p)
	})
}

func measureMaple(p *parse.Parser) (parse.Shape, error) {
	s, sizes, err := mapleSizes(p)
	if err != nil || sizes > 0 {
		return s, err
	}
	var count uint64
	rows, err := mapleEntries(p, parse.Shape{Rows: tiles.MaxSide, Cols: tiles.MaxSide}, false, func(i, j int, _ uint64) error {
		if count++; i < s.Rows && j < s.Cols {
			return nil
		}
		s = parse.Shape{Rows: max(s.Rows, i+1), Cols: max(s.Cols, j+1)}
		return p.AffordSkim(s, count, 0)
	})
	s.Rows = max(s.Rows, rows)
	return s, err
}

// mapleSizes takes the call up to its entries. One size stands for both.
func mapleSizes(p *parse.Parser) (s parse.Shape, sizes int, err error) {
	for !p.Is('(') && p.Kind() != lex.End {
		p.Next()
	}
	p.Next()
	for p.SkipGaps(); sizes < 2 && p.Kind().IsNumber(); p.SkipGaps() {
		if s.Cols, err = p.Side([]string{"rows", "columns"}[sizes]); err != nil {
			return s, 0, err
		}
		if sizes++; sizes == 1 {
			s.Rows = s.Cols
		}
	}
	return s, sizes, nil
}

// mapleEntries takes a set, a list of rows, a flat list, or nothing at all after
// the sizes. It returns the number of rows in a list of them.
func mapleEntries(p *parse.Parser, s parse.Shape, sized bool, put parse.Put) (rows int, err error) {
	switch {
	case p.Is('{'):
		return 0, mapleSet(p, s, put)
	case !p.Is('[') && sized:
		return 0, nil
	case !p.Is('['):
		return 0, p.Unexpected("sizes, rows in brackets or {(i,j)=v}")
	}
	p.Next()
	if skipSpace(p); p.Kind().IsNumber() {
		return 0, mapleList(p, s.Size(), func(k int64) error {
			return p.Entry(int(k/int64(s.Cols)), int(k%int64(s.Cols)), put)
		})
	}
	for depth := 2; p.Is('['); p.SkipGaps() {
		if rows == s.Rows {
			return 0, p.Errorf("found another row, expected %d as the call says", s.Rows)
		}
		p.Next()
		for skipSpace(p); p.Is('['); p.Next() {
			if depth++; depth > maxDepth {
				return 0, tooDeep(p)
			}
		}
		if depth > 2 {
			return 0, p.Errorf("found a list within a row, expected an entry")
		}
		if err := mapleList(p, int64(s.Cols), func(j int64) error { return p.Entry(rows, int(j), put) }); err != nil {
			return 0, err
		}
		rows++
	}
	return rows, expect(p, ']')
}

// mapleList takes at most limit entries and the closing bracket.
func mapleList(p *parse.Parser, limit int64, entry func(k int64) error) error {
	for k := int64(0); ; k++ {
		if skipSpace(p); p.Is(']') || k == limit {
			return expect(p, ']')
		}
		if err := entry(k); err != nil {
			return err
		}
		if skipSpace(p); p.Kind() == lex.Comma {
			p.Next()
		}
	}
}

// mapleSet takes {(i,j)=v, ...}.
func mapleSet(p *parse.Parser, s parse.Shape, put parse.Put) error {
	p.Next()
	for p.SkipGaps(); p.Is('('); p.SkipGaps() {
		p.Next()
		p.SkipGaps()
		i, err := p.Index("row index", 1, s.Rows)
		if err != nil {
			return err
		}
		p.SkipGaps()
		j, err := p.Index("column index", 1, s.Cols)
		if err != nil {
			return err
		}
		if err := expect(p, ')', '='); err != nil {
			return err
		}
		skipSpace(p)
		if err := p.Entry(i, j, put); err != nil {
			return err
		}
	}
	return expect(p, '}')
}

// harmless lists, for each option that can change the entries, the values that do not.
var harmless = map[string][]string{
	"shape":     {"", "rectangular"},
	"scan":      {"rectangular", "rows", "rectangularrows"},
	"fill":      {"0"},
	"transpose": {"false"},
}

// mapleOptions takes name=value pairs and the closing parenthesis.
func mapleOptions(p *parse.Parser) error {
	for p.SkipGaps(); p.Kind() == lex.Word; p.SkipGaps() {
		name := strings.ToLower(string(p.Text()))
		p.Next()
		if err := expect(p, '='); err != nil {
			return err
		}
		value, err := mapleValue(p)
		if err != nil {
			return err
		}
		if values, matters := harmless[name]; matters && !slices.Contains(values, value) {
			return p.Errorf("found the option %s, expected none that changes the entries: save the full matrix",
				parse.Quote([]byte(name+"="+value)))
		}
	}
	return expect(p, ')')
}

// mapleValue takes an option's value, and returns the start of its words run together.
func mapleValue(p *parse.Parser) (string, error) {
	const enough = 64
	var value string
	for depth := 1; depth > 1 || p.Kind() != lex.Comma && !atCloser(p); p.Next() {
		switch {
		case p.Kind() == lex.End:
			return "", p.Unexpected(`")"`)
		case atOpener(p):
			if depth++; depth > maxDepth {
				return "", tooDeep(p)
			}
		case atCloser(p):
			depth--
		case (p.Kind() == lex.Word || p.Kind().IsNumber()) && len(value) < enough:
			value += strings.ToLower(string(p.Text()))
		}
	}
	return value, nil
}

// expect takes the given symbols.
func expect(p *parse.Parser, symbols ...byte) error {
	for _, symbol := range symbols {
		if skipSpace(p); !p.Is(symbol) {
			return p.Unexpected("%q", string(symbol))
		}
		p.Next()
	}
	return nil
}
