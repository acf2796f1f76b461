package formats

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/emit"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// SMS names the format of LinBox and SpaSM.
const SMS = "sms"

var smsPattern = lazy.Compile(`^"?[-+]?\d+"?[\s,;]+"?[-+]?\d+"?[\s,;]+"?[A-Za-z]"?(?:[\s,;]*(?:$|[#%])|[\s,;]+\d)`)

// DetectSMS recognises two sizes and a letter.
func DetectSMS(_ *parse.Reading, line parse.Line) (parse.Sign, error) {
	return startsIf(smsPattern().MatchString(line.Text)), nil
}

func startsIf(matches bool) parse.Sign {
	if matches {
		return parse.Starts
	}
	return parse.None
}

// ReadSMS reads "m n letter", and the form that the letter stands for.
func ReadSMS(r *parse.Reading) error {
	var s survey
	if r.Head.First.IsNumeric() { // a number for the letter is the modulus if 0 0 0 ends the file, or else a count
		if err := r.Skim(s.takeEnding); err != nil {
			return err
		}
	}
	return readSurveyedSMS(r, &s)
}

func readSurveyedSMS(r *parse.Reading, s *survey) error {
	terminated := s.terminated && s.naturals >= 3
	if terminated {
		if err := r.NameModulus(strconv.FormatUint(s.opening[2], 10), r.Head.Body.Line); err != nil {
			return err
		}
	}
	return r.Parse(func(p *parse.Parser) error { return sms(p, terminated) })
}

func sms(p *parse.Parser, terminated bool) error {
	s, err := p.Sizes()
	if err != nil {
		return err
	}
	p.SkipSeparators()
	letter := strings.ToUpper(string(lex.Unquote(p.Text())))
	header := parse.Header{Shape: s, Order: parse.Once, Entries: parse.Unknown, Base: 1}
	counted, count := p.Kind() == lex.Natural && !terminated, uint64(0)
	switch {
	case counted:
		count = p.Value()
		header.Entries = int64(min(count, 1<<62))
	case letter == "D":
		p.Next()
		return p.AllEntries(s, parse.ByRows)
	case letter == "S":
		header.Base = 0
	case p.Kind() != lex.Natural && (len(letter) != 1 || !strings.ContainsAny(letter, "MIPRQ")):
		return p.Unexpected("one of the SMS letters M, I, P, R, Q, S and D, or a number")
	}
	put, err := p.List(header)
	if err != nil {
		return p.Here(err)
	}
	switch p.Next(); {
	case letter == "S":
		return sparseRows(p, s, put)
	case counted:
		return p.Triples(count, s, false, put)
	}
	return terminatedTriples(p, s, put)
}

func terminatedTriples(p *parse.Parser, s parse.Shape, put parse.Put) error {
	for p.SkipGaps(); !p.AtZero(); p.SkipGaps() {
		if p.Kind() == lex.End {
			return p.Unexpected("the last line 0 0 0")
		}
		if err := p.TakeTriple(s, false, put); err != nil {
			return err
		}
	}
	for range 3 {
		if p.SkipSeparators(); !p.AtZero() {
			return p.Unexpected("0 0 0 on a line that starts with 0, as indices start at 1")
		}
		p.Next()
	}
	return p.ExpectEnd("0 0 0")
}

// sparseRows reads, for each row, a count and then pairs of a column from 0 and a value.
func sparseRows(p *parse.Parser, s parse.Shape, put parse.Put) error {
	for i := range s.Rows {
		p.SkipGaps()
		count, err := p.Natural("count of entries", 0, tiles.MaxSide)
		if err != nil {
			return err
		}
		for range count {
			p.SkipGaps()
			j, err := p.Index("column index", 0, s.Cols)
			if err != nil {
				return err
			}
			p.SkipGaps()
			if err := p.Entry(i, j, put); err != nil {
				return err
			}
		}
	}
	return p.ExpectEnd("%s", parse.Plural(s.Rows, "row", "rows"))
}

// WriteSMS writes the nonzero entries under the letter M, or Q if any is a fraction.
func WriteSMS(w io.Writer, m *emit.Matrix) error {
	letter := "M"
	if m.HasFractions {
		letter = "Q"
	}
	return m.WriteTriples(w, fmt.Sprintf("%d %d %s\n", m.Rows, m.Cols, letter), "0 0 0\n")
}
