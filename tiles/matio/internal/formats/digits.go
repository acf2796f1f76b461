package formats

import (
	"errors"
	"strconv"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// Digits names the format of coding theory, where each line is one run of digits.
const Digits = "digits"

// ReadDigits reads a row of one-digit entries a line, perhaps under the two sizes.
func ReadDigits(r *parse.Reading) error {
	r.Ring = r.Ring.Skimming() // a line is no long entry
	sized := r.Head.First.Cells() == 2 && opensWithSizes(r)
	return r.Parse(func(p *parse.Parser) (err error) {
		if sized {
			p.Head.Stated.Line = p.Line()
			if p.Head.Stated.Shape, err = p.Sizes(); err != nil {
				return err
			}
		}
		t, err := p.Table()
		if err != nil {
			return err
		}
		var values []uint64
		if err := digitLines(p, func(digits []byte, _ int) error {
			values = appendDigits(values[:0], digits)
			if err := t.Add(values); err != nil {
				return err
			}
			return t.EndRow()
		}); err != nil {
			return err
		}
		p.Flat = t.Rows == 1 && p.Head.Stated.Line == 0
		return t.Finish()
	})
}

// opensWithSizes tells two sizes from a row in two groups, which the next line is like.
func opensWithSizes(r *parse.Reading) bool {
	var lines [][2]int
	_ = r.Skim(func(p *parse.Parser) error { // reading meets any fault again
		return digitLines(p, func(digits []byte, groups int) error {
			if lines = append(lines, [2]int{len(digits), groups}); len(lines) == 2 {
				return errNoDigits
			}
			return nil
		})
	})
	return len(lines) == 2 && lines[0] != lines[1]
}

// digitLines visits the digits of each line that is left, without the spaces, bars and brackets that group them.
func digitLines(p *parse.Parser, visit func(digits []byte, groups int) error) error {
	var digits []byte
	for p.SkipGaps(); p.Kind() != lex.End; p.SkipGaps() {
		groups := 0
		for digits = digits[:0]; !p.Kind().EndsLine(); p.Next() {
			switch group := lex.Unquote(p.Text()); {
			case p.Kind().IsSeparator(), p.Is('|'), p.Is('['), p.Is(']'):
			case !allDigits(group):
				return p.Unexpected("a row of digits")
			case len(digits)+len(group) > number.MaxDigits:
				return p.Errorf("found a row of over a million digits, which is the limit")
			default:
				digits, groups = append(digits, group...), groups+1
			}
		}
		if groups == 0 {
			continue
		}
		if err := visit(digits, groups); err != nil {
			return p.Here(err)
		}
	}
	return p.Failure()
}

func allDigits(text []byte) bool {
	for _, b := range text {
		if b-'0' > 9 {
			return false
		}
	}
	return len(text) > 0
}

func appendDigits(values []uint64, digits []byte) []uint64 {
	for _, digit := range digits {
		values = append(values, uint64(digit-'0'))
	}
	return values
}

// A digitSurvey tells rows of digits from a column of numbers.
type digitSurvey struct {
	parse.Shape
	leadingZero bool
	largest     byte // digit
	beyondField bool // a line, as a number, is no residue
}

var errNoDigits = errors.New("not rows of digits")

// guessDigits reports whether bare numbers are rows of digits, and warns if they may be.
func guessDigits(r *parse.Reading) (is bool, err error) {
	var s digitSurvey
	var sizes parse.Shape
	var tooLarge error
	sized := r.Head.First.Cells() == 2
	err = r.Skim(func(p *parse.Parser) (err error) {
		if sized {
			if sizes, err = naturalPair(p); err != nil {
				return err
			}
		}
		return digitLines(p, func(digits []byte, groups int) error {
			if groups > 1 || len(digits) < 2 || s.Rows > 0 && len(digits) != s.Cols || sized && len(digits) != sizes.Cols || s.Rows == tiles.MaxSide {
				return errNoDigits
			}
			if s.add(digits, r.Ring.FieldSoFar()); s.Rows%(1<<14) == 0 {
				tooLarge = r.AffordSkim(parse.Shape{Rows: s.Rows, Cols: 1}, uint64(s.Rows), 0)
			}
			return tooLarge
		})
	})
	switch p := r.Ring.FieldSoFar().Modulus(); {
	case err != nil: // any fault of the input itself is met again
		return false, tooLarge
	case sized:
		return s.Rows > 0, nil
	case s.leadingZero, p == 2 && s.largest <= 1:
		return true, nil
	case s.Rows >= 3 && s.Cols >= 8 && uint64(s.largest) < p && s.beyondField && !r.Ring.Rational:
		r.Warnf(r.Head.Body.Line, "read each line as one number; --from digits reads a %v matrix of their digits, and --from rows one column", s.Shape)
	}
	return false, nil
}

// naturalPair takes two sides without holding the file to them.
func naturalPair(p *parse.Parser) (parse.Shape, error) {
	var sides [2]int
	for k := range sides {
		p.SkipGaps()
		side, err := p.Natural("side", 0, tiles.MaxSide)
		if err != nil {
			return parse.Shape{}, err
		}
		sides[k] = int(side)
	}
	return parse.Shape{Rows: sides[0], Cols: sides[1]}, nil
}

func (s *digitSurvey) add(digits []byte, field tiles.Field) {
	s.Rows, s.Cols = s.Rows+1, len(digits)
	s.leadingZero = s.leadingZero || digits[0] == '0'
	if !s.beyondField {
		n, err := strconv.ParseUint(string(digits), 10, 64)
		s.beyondField = err != nil || n >= field.Modulus()
	}
	for _, digit := range digits {
		s.largest = max(s.largest, digit-'0')
	}
}
