package formats

import (
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// Guess settles the format of bare numbers by their layout. It returns a reader
// where the format's own would repeat the survey, and otherwise nil.
func Guess(r *parse.Reading) (read func(*parse.Reading) error, err error) {
	if r.Head.Format, err = guessByFirstLine(r); err != nil || r.Head.Format != "" {
		return nil, err
	}
	var s survey
	if err := r.Skim(s.take); err != nil {
		return nil, err
	}
	g := s.guess(s.whole, r.Head.First, r.RepeatsAllowed)
	if g.err != nil {
		return nil, &parse.Error{Line: r.Head.Body.Line, Err: g.err}
	}
	if r.Head.Format = g.format; g.note != "" {
		r.Notef(0, "%s", g.note)
	}
	if g.warning != "" {
		r.Warnf(0, "%s", g.warning)
	}
	if g.format == parse.Rows && s.width() == 3 {
		warnOfTriples(r)
	}
	if s.seen = nil; g.format == SMS {
		return func(r *parse.Reading) error { return readSurveyedSMS(r, &s) }, nil
	}
	return nil, nil
}

// guessByFirstLine tries the formats that can have a first line of its length.
func guessByFirstLine(r *parse.Reading) (format string, err error) {
	var is bool
	switch cells := r.Head.First.Cells(); {
	case r.Head.Stated.Line > 0:
		return parse.Rows, nil
	case cells <= 2:
		format = Digits
		is, err = guessDigits(r)
	case cells == 4:
		format = MeatAxe
		is, err = guessMeatAxe(r)
	}
	if !is {
		return "", err
	}
	return format, err
}

// take surveys the numbers, until the format is settled.
func (s *survey) take(p *parse.Parser) error {
	for ; !s.settled(); p.Next() {
		switch kind := p.Kind(); {
		case kind.IsNumber():
			if err := s.takeNumber(p); err != nil {
				return err
			}
		case kind.IsSeparator():
			s.commas = s.commas || kind == lex.Comma
		case p.AtDot():
			s.dots = true
			return nil
		case !kind.EndsLine():
			return p.NotCell(int(s.length))
		case s.length > 0:
			if s.endLine(); s.ragged && s.raggedFrom == 0 {
				s.raggedFrom = p.Line()
			}
		}
		if p.Kind() == lex.End {
			break
		}
	}
	if s.whole = p.Kind() == lex.End; s.whole {
		return p.Failure()
	}
	return nil
}

func (s *survey) takeNumber(p *parse.Parser) error {
	const checkEvery = 1 << 16
	if s.add(p.Value(), p.Kind() == lex.Natural); s.numbers%checkEvery != 0 {
		return nil
	}
	return p.Here(s.afford(p.Reading))
}

// afford stops at an input that is too large whatever its format.
func (s *survey) afford(r *parse.Reading) error {
	var seen uint64
	if s.seen != nil {
		seen = s.seen.Bytes()
	}
	err := r.AffordSkim(clamped(s.opening[0], s.opening[1]), s.numbers, seen)
	if s.ragged || r.Head.Format == SMS || err == nil && !s.repeated {
		return err
	}
	return r.AffordSkim(clamped(max(s.lines, 1), max(s.width(), s.length)), s.numbers, seen)
}

func clamped(rows, cols uint64) parse.Shape {
	return parse.Shape{Rows: int(min(rows, tiles.MaxSide)), Cols: int(min(cols, tiles.MaxSide))}
}

// takeEnding looks only at the opening and the last three numbers.
func (s *survey) takeEnding(p *parse.Parser) error {
	zeros := 0
	for p.SkipGaps(); p.Kind() != lex.End; p.SkipGaps() {
		if !p.Kind().IsNumber() {
			return p.NotEntry()
		}
		if err := s.takeNumber(p); err != nil {
			return err
		}
		if zeros++; !p.AtZero() || s.numbers <= 3 {
			zeros = 0
		}
		p.Next()
	}
	s.terminated = zeros >= 3
	return p.Failure()
}
