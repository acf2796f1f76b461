package matio

import (
	"strconv"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
)

// surveyNumbers settles the format of bare numbers, and the meaning of a number
// in the place of the SMS letter.
func (r *reading) surveyNumbers(h *head) error {
	p, err := r.open(h, false)
	if err != nil {
		return err
	}
	defer p.Close()
	var s survey
	if err := p.survey(&s); err != nil {
		return err
	}
	if h.format == Auto {
		g := s.guess(p.Kind() == lex.End, h.first, r.duplicates)
		if g.err != nil {
			return &ReadError{Line: h.body.Line, Err: g.err}
		}
		if h.format = g.format; g.note != "" {
			r.notef(0, "%s", g.note)
		}
	}
	if h.terminated = h.format == SMS && s.terminated && s.naturals >= 3; h.terminated {
		h.moduli = append(h.moduli, namedModulus{strconv.FormatUint(s.opening[2], 10), h.body.Line})
	}
	return nil
}

func (p *parser) survey(s *survey) error {
	if p.head.format == SMS {
		return p.surveyEnding(s)
	}
	for ; !s.settled(); p.Next() {
		switch kind := p.Kind(); {
		case kind.IsNumber():
			if err := p.addTo(s); err != nil {
				return err
			}
		case kind.IsSeparator():
		case !kind.EndsLine():
			return p.notCell(int(s.length))
		case s.length > 0:
			if s.endLine(); s.ragged && s.raggedFrom == 0 {
				s.raggedFrom = p.Line()
			}
		}
		if p.Kind() == lex.End {
			return p.failure()
		}
	}
	return nil
}

func (p *parser) addTo(s *survey) error {
	const checkEvery = 1 << 16
	if s.add(p.Value(), p.Kind() == lex.Natural); s.numbers%checkEvery != 0 {
		return nil
	}
	return p.here(p.affordSurvey(s))
}

// affordSurvey stops at an input that is too large whatever its format.
func (p *parser) affordSurvey(s *survey) error {
	var seen uint64
	if s.seen != nil {
		seen = s.seen.bytes()
	}
	err := p.afford(clamped(s.opening[0], s.opening[1]), seen, 0)
	if s.ragged || p.head.format == SMS || err == nil && !s.repeated {
		return err
	}
	return p.afford(clamped(max(s.lines, 1), max(s.width(), s.length)), seen, 0)
}

func clamped(rows, cols uint64) shape {
	return shape{int(min(rows, tiles.MaxSide)), int(min(cols, tiles.MaxSide))}
}

// surveyEnding looks only at the opening and the last three numbers.
func (p *parser) surveyEnding(s *survey) error {
	zeros := 0
	for p.SkipGaps(); p.Kind() != lex.End; p.SkipGaps() {
		if !p.Kind().IsNumber() {
			return p.notEntry()
		}
		if err := p.addTo(s); err != nil {
			return err
		}
		if zeros++; p.Kind() != lex.Natural || p.Value() != 0 || s.numbers <= 3 {
			zeros = 0
		}
		p.Next()
	}
	s.terminated = zeros >= 3
	return p.failure()
}
