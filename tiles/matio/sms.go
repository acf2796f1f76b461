package matio

import (
	"strings"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
)

// sms reads "m n letter", and the form that the letter stands for.
func (p *parser) sms() (*tiles.Matrix, error) {
	s, err := p.shape()
	if err != nil {
		return nil, err
	}
	p.skipSeparators()
	letter := strings.ToUpper(string(lex.Unquote(p.Text())))
	counted, count := p.Kind() == lex.Natural && !p.head.terminated, uint64(0)
	if counted {
		count = p.Value()
	}
	if p.Kind() != lex.Natural && (len(letter) != 1 || !strings.ContainsAny(letter, "MIPRSD")) {
		return nil, p.unexpected("one of the SMS letters M, I, P, R, S and D, or a number")
	}
	a, err := p.newMatrix(s)
	if err != nil {
		return nil, err
	}
	p.Next()
	switch {
	case letter == "D":
		return a, p.entries(s.size(), s, (&rowFiller{a: a}).put)
	case letter == "S":
		return a, p.sparseRows(s, p.scatter(a, DuplicatesDefault, 0))
	case counted:
		return a, p.triples(count, s, false, p.scatter(a, DuplicatesDefault, 1))
	}
	return a, p.terminatedTriples(s, p.scatter(a, DuplicatesDefault, 1))
}

func (p *parser) terminatedTriples(s shape, put putter) error {
	for p.SkipGaps(); !p.atZero(); p.SkipGaps() {
		if p.Kind() == lex.End {
			return p.unexpected("the last line 0 0 0")
		}
		if err := p.triple(s, false, put); err != nil {
			return err
		}
	}
	for range 3 {
		if p.skipSeparators(); !p.atZero() {
			return p.unexpected("0 0 0 on a line that starts with 0, as indices start at 1")
		}
		p.Next()
	}
	return p.end("0 0 0")
}

func (p *parser) atZero() bool { return p.Kind() == lex.Natural && p.Value() == 0 }

// sparseRows reads, for each row, a count and then pairs of a column from 0 and a value.
func (p *parser) sparseRows(s shape, put putter) error {
	for i := range s.rows {
		p.SkipGaps()
		count, err := p.natural("count of entries", 0, tiles.MaxSide)
		if err != nil {
			return err
		}
		for range count {
			p.SkipGaps()
			j, err := p.index("column index", 0, s.cols)
			if err != nil {
				return err
			}
			p.SkipGaps()
			if err := p.entry(i, j, put); err != nil {
				return err
			}
		}
	}
	return p.end("%s", plural(s.rows, "row", "rows"))
}

// dense reads "m n", and then every entry by rows.
func (p *parser) dense() (*tiles.Matrix, error) {
	s, err := p.shape()
	if err != nil {
		return nil, err
	}
	a, err := p.newMatrix(s)
	if err != nil {
		return nil, err
	}
	if p.skipSeparators(); strings.EqualFold(string(p.Text()), "D") {
		p.Next()
	}
	return a, p.entries(s.size(), s, (&rowFiller{a: a}).put)
}
