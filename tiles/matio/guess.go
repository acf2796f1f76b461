package matio

import (
	"fmt"
	"regexp"
	"strconv"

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
		g := s.guess(p.Kind() == lex.End, h.first.text, r.duplicates)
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
	const checkEvery = 1 << 16
	if p.head.format == SMS {
		return p.surveyEnding(s)
	}
	for ; !s.settled(); p.Next() {
		switch kind := p.Kind(); {
		case kind.IsNumber():
			s.add(p.Value(), kind == lex.Natural)
			if s.numbers%checkEvery == 0 {
				if err := p.affordSurvey(s); err != nil {
					return p.here(err)
				}
			}
		case kind.IsSeparator():
		case !kind.EndsLine():
			return p.notCell(&table{length: int(s.length)})
		case s.length > 0:
			s.endLine()
		}
		if p.Kind() == lex.End {
			return p.failure()
		}
	}
	return nil
}

// affordSurvey stops at a table, or a set of positions, that outgrows the memory.
func (p *parser) affordSurvey(s *survey) error {
	if s.width() == 3 && s.repeated || s.width() == 2 && s.notAlist && !s.ragged {
		return p.afford(shape{int(min(s.lines, 1<<31-1)), int(s.width())}, 0, 0)
	}
	if s.seen == nil {
		return nil
	}
	return p.afford(shape{}, s.seen.bytes(), 0)
}

// surveyEnding looks only at the opening and the last three numbers.
func (p *parser) surveyEnding(s *survey) error {
	zeros := 0
	for p.SkipGaps(); p.Kind() != lex.End; p.SkipGaps() {
		if !p.Kind().IsNumber() {
			return p.notEntry()
		}
		s.add(p.Value(), p.Kind() == lex.Natural)
		if zeros++; p.Kind() != lex.Natural || p.Value() != 0 || s.numbers <= 3 {
			zeros = 0
		}
		p.Next()
	}
	s.terminated = zeros >= 3
	return p.failure()
}

// A guess is a format, perhaps with a note, or the reason that there is none.
type guess struct {
	format Format
	note   string
	err    error
}

// flintLine matches what fmpz_mat_print writes: two spaces follow the sizes.
var flintLine = regexp.MustCompile(`^\d+ \d+  -?\d+(?: -?\d+)* ?-?$`)

// guess names the format. The survey saw the whole file or else is settled.
func (s *survey) guess(whole bool, firstLine []byte, duplicates Duplicates) guess {
	m, n := s.opening[0], s.opening[1]
	switch oneLine := whole && s.lines == 1 && s.numbers > 2 && s.fitsDense(); {
	case oneLine && flintLine.Match(firstLine):
		return guess{format: Dense, note: fmt.Sprintf("read as FLINT's dense form of a %d x %d matrix; --from rows reads one row", m, n)}
	case oneLine && min(m, n) > 1:
		return guess{format: Rows, note: fmt.Sprintf("read as one row; --from dense reads a %d x %d matrix", m, n)}
	case s.width() == 2 && s.naturals >= 2:
		return s.guessUnderSizes(whole)
	case s.width() == 3 && whole && !s.ragged && !s.stray && s.entries() > 0:
		return s.guessTriples(duplicates)
	}
	return guess{format: Rows}
}

// guessUnderSizes decides for a first line of two numbers.
func (s *survey) guessUnderSizes(whole bool) guess {
	m, n := s.opening[0], s.opening[1]
	switch {
	case !s.ragged && whole && n == 2 && m >= 2 && s.lines-1 == m:
		return guess{err: fmt.Errorf("found numbers that read as %d rows of 2 entries or as a dense %d x 2 matrix under its sizes: "+
			"choose with --from rows or --from dense", s.lines, m)}
	case !s.ragged:
		return guess{format: Rows}
	case !whole:
		return guess{format: Dense}
	case s.fitsAlist() && !s.fitsDense():
		return guess{format: Alist}
	case s.fitsAlist() && s.lengths[2] == m:
		return guess{format: Alist, note: "read as alist, by its layout; its count of numbers also fits --from dense"}
	case s.fitsDense():
		return guess{format: Dense}
	}
	expected := "rows of one length or an alist file"
	if count, ok := s.denseCount(); ok {
		expected = fmt.Sprintf("%d for a dense matrix, %s", count-2, expected)
	}
	return guess{err: fmt.Errorf("found %s under \"%d %d\" in lines of differing lengths, expected %s: the file may be cut off",
		plural(int(s.numbers-2), "number", "numbers"), m, n, expected)}
}

// guessTriples decides for lines of three that are positions within the first line's sizes.
func (s *survey) guessTriples(duplicates Duplicates) guess {
	const chance = 16 // so many lines may be positions by chance
	m, n := s.opening[0], s.opening[1]
	complete := s.terminated || s.entries() == s.opening[2]
	switch {
	case s.repeated && complete && s.lines > chance && duplicates == DuplicatesDefault:
		return guess{format: Rows, note: "read as rows, since a position repeats; for a sparse matrix add --from sms and --duplicates"}
	case s.repeated && (!complete || duplicates == DuplicatesDefault), s.lines <= chance && !complete:
		return guess{format: Rows}
	case s.lines <= chance:
		return guess{err: fmt.Errorf("found numbers that read as %d rows of 3 entries or as a sparse %d x %d matrix: "+
			"choose with --from rows or --from sms", s.lines, m, n)}
	case !complete:
		return guess{err: fmt.Errorf("found %d entries of a sparse %d x %d matrix, expected %d or a last line 0 0 0: "+
			"the file may be cut off; if it is a table of 3 columns, add --from rows", s.entries(), m, n, s.opening[2])}
	}
	return guess{format: SMS, note: fmt.Sprintf("read as sms, a sparse %d x %d matrix; --from rows reads a table of 3 columns", m, n)}
}
