package parse

import (
	"bufio"
	"bytes"
	"errors"
	"slices"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/source"
)

// A Head is what the comments and titles above the data, and its first line, tell.
type Head struct {
	Format  string // empty while the file may be any format of bare numbers
	Sign    Line   // that first showed the format, if one did
	Opening string // the line where the body starts, if that showed the format
	Body    lex.Position
	First   Outline // of the body's first line, unless that showed the format
	Labels  Labels
	Stated  Statement

	Forced bool // the caller named the format
	Titled bool // a title stands above First

	// ShortHeader is the line of a title that has a name for every column but one.
	ShortHeader int64

	Comment string // the last one before the line that is being detected
	fence   int64  // the line of backquotes that opens the block, if any
}

// Rows is the name of the one format whose rows may have labels.
const Rows = "rows"

// A Sign is what a line says of a format.
type Sign int

// The signs.
const (
	None   Sign = iota
	Names       // the file is of this format, the line is used up, and the data is still to come
	Starts      // and the format's reader starts at this line
)

// A Candidate is a format that the input may have. It shows by its first bytes,
// or by the opening of a comment or a line above the data.
type Candidate struct {
	Name   string
	Magic  string
	Detect func(r *Reading, line Line) (Sign, error)
}

// ReadHead reads as far as the first line of data. Head.Format may be set beforehand.
func (r *Reading) ReadHead(candidates []Candidate) error {
	plain, err := r.Source.Pass(0)
	if err != nil {
		return err
	}
	text := bufio.NewReader(plain)
	r.Head.Forced = r.Head.Format != ""
	r.Head.Stated = Statement{Shape: Shape{Unknown, Unknown}, Entries: Unknown}
	for _, c := range candidates {
		magic, _ := text.Peek(len(c.Magic)) // a failure is met again by the next read
		if c.Magic != "" && (r.Head.Format == c.Name || string(magic) == c.Magic && r.Head.announce(c.Name)) {
			return nil
		}
	}
	if magic, _ := text.Peek(len(source.ZipMagic)); string(magic) == source.ZipMagic {
		return errors.New("found a zip archive (as .npz and .xlsx are), expected text: leave out --from")
	}
	ring := r.Ring.Skimming()
	p := &Parser{Reading: r, Scanner: lex.NewScanner(text, lex.Config{Ring: ring, Workers: 1}), Words: ring}
	defer p.Close()
	return (&search{Parser: p, candidates: candidates}).findBody()
}

// announce reports whether the file is to be read as the given format.
func (h *Head) announce(format string) bool {
	if h.Format == "" {
		h.Format = format
	}
	return h.Format == format
}

// A search is the pass that looks for the body.
type search struct {
	*Parser
	candidates []Candidate
	above      titles
	comments   int
}

func (s *search) findBody() error {
	for s.Kind() != lex.End {
		if s.Offset() > lex.MaxBarren {
			return s.Here(lex.ErrBarren)
		}
		if found, err := s.step(); err != nil || found {
			return err
		}
	}
	if err := s.Failure(); err != nil {
		return err
	}
	return s.above.atEnd(s.Parser)
}

// step takes a line, a comment or a line end.
func (s *search) step() (found bool, err error) {
	if s.Kind().EndsLine() {
		defer s.Next()
		if s.Kind() != lex.Comment {
			return false, nil
		}
		return s.comment()
	}
	start := s.Position()
	indent, punctuation := s.Gap()
	if s.Kind().EndsLine() {
		return false, nil
	}
	if !s.above.doubtful && fencePattern().Match(s.Ahead()) {
		if s.Head.fence > 0 { // that block had no matrix
			s.Head.fence = 0
		} else {
			s.Head.fence = s.Line()
		}
		s.SkipLine()
		return false, nil
	}
	sign, err := s.detect()
	if err != nil || sign == Starts {
		return true, err
	}
	if sign == Names {
		s.SkipLine()
		return false, nil
	}
	s.Head.Body = start
	line, err := s.outline(start, indent, punctuation, s.above.indexed.OpensEmpty || s.above.last.indent > 0)
	if err != nil {
		return false, err
	}
	if found, err = s.above.consider(s.Parser, line); err != nil || found {
		return found, err
	}
	return false, s.heedTitle(Line{Number: start.Line, Text: string(line.Text)})
}

func (s *search) comment() (found bool, err error) {
	text := s.Ahead()
	if s.comments++; s.comments > mostComments && !mayTell(text) {
		return false, nil
	}
	sign, err := s.detect()
	if err != nil || sign == Starts {
		return true, err
	}
	s.Head.Comment = string(text)
	return false, s.heedComment(Line{Number: s.Line(), Text: s.Head.Comment})
}

// mostComments are read closely. There may be millions, so the rest must have a keyword.
const mostComments = 1000

func mayTell(comment []byte) bool {
	lower := bytes.ToLower(comment[:min(len(comment), statementLength)])
	return slices.ContainsFunc(keywords, func(word []byte) bool { return bytes.Contains(lower, word) })
}

var keywords = bytes.Fields([]byte("matrixmarket rows empty gf modulo"))

// detect shows the current line to each format that the file may still have.
func (s *search) detect() (Sign, error) {
	if s.above.doubtful { // the line before may be data
		return None, nil
	}
	h, line := &s.Head, Line{Number: s.Line(), Text: string(s.Ahead())}
	h.Body = s.Position()
	for _, c := range s.candidates {
		if c.Detect == nil || h.Format != "" && h.Format != c.Name {
			continue
		}
		sign, err := c.Detect(s.Reading, line)
		if err != nil {
			return None, s.Here(err)
		}
		if sign == None {
			continue
		}
		if h.Format = c.Name; h.Sign.Number == 0 {
			h.Sign = line
		}
		if sign == Starts {
			h.Opening = line.Text
			s.above.report(s.Reading)
		}
		return sign, nil
	}
	return None, nil
}
