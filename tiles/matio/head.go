package matio

import (
	"bufio"
	"bytes"
	"regexp"
	"slices"
	"strconv"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/npy"
)

// A head is what the comments and titles above the data, and its first line, tell.
type head struct {
	format Format // Auto while the file may be any format of bare numbers
	body   lex.Position
	first  outline // of the body's first line, unless that announced the format
	moduli []namedModulus

	banner     string // of Matrix Market
	bannerLine int64
	marked     bool // by rowsMark
	labels     labels
	maple      bool
	terminated bool // SMS with a number for its letter ends in 0 0 0
	shaped     bool // FLINT's header, or the comment above an empty matrix, gave a shape
	shape      shape
}

// rowsMark settles that bare numbers are rows.
const rowsMark = "# rows"

const assignment = `^(?:[\pL_][\pL\w.]*\s*:?=\s*)?`

var (
	bannerPattern  = regexp.MustCompile(`(?i)^%%?\s*MatrixMarket\b`)
	markPattern    = regexp.MustCompile(`(?i)^#\s*rows[\s,;]*$`)
	emptyPattern   = regexp.MustCompile(`^# empty, (\d+) x (\d+)\s*$`)
	smsPattern     = regexp.MustCompile(`^"?[-+]?\d+"?[\s,;]+"?[-+]?\d+"?[\s,;]+"?[A-Za-z]"?(?:[\s,;]*(?:$|[#%])|[\s,;]+\d)`)
	flintPattern   = regexp.MustCompile(`(?i)^<\s*(\d+)\s*x\s*(\d+)\s+integer\s+matrix(?:\s+mod\s+(\d+))?\s*>`)
	maplePattern   = regexp.MustCompile(`(?i)` + assignment + `Matrix(?:\(|\s+\(\s*(?:$|[\[{]|\d+\s*,))`)
	bracketPattern = regexp.MustCompile(assignment + `(?:[A-Za-z][\w.]*\(\s*)?[\[{]`)
)

// readHead reads as far as the first line of data.
func (r *reading) readHead() (*head, error) {
	plain, err := r.source.Pass(0)
	if err != nil {
		return nil, err
	}
	text := bufio.NewReader(plain)
	h := &head{format: r.format}
	magic, _ := text.Peek(len(npy.Magic)) // a failure is met again by the next read
	if h.format == NPY || h.format == Auto && string(magic) == npy.Magic {
		h.format = NPY
		return h, nil
	}
	if h.format == CSV {
		h.format = Rows
	}
	p := &parser{r, lex.NewScanner(text, lex.Config{Field: r.fieldSoFar(), Workers: 1}), h}
	defer p.Close()
	return h, p.findBody()
}

func (p *parser) findBody() error {
	var above titles
	for p.Kind() != lex.End {
		if p.Offset() > lex.MaxBarren {
			return p.here(lex.ErrBarren)
		}
		if p.Kind().EndsLine() {
			if err := p.passLineEnd(); err != nil {
				return err
			}
			continue
		}
		start := p.Position()
		indent, punctuation := p.gap()
		if p.Kind().EndsLine() {
			continue
		}
		p.head.body = start
		if announced, err := p.announcement(); err != nil || announced {
			above.report(p.reading)
			return err
		}
		line, err := p.outline(start, indent, punctuation, above.indexed.opensEmpty)
		if err != nil {
			return err
		}
		if found, err := above.consider(p, line); err != nil || found {
			return err
		}
	}
	if err := p.failure(); err != nil {
		return err
	}
	return above.atEnd(p)
}

// passLineEnd takes the end of a line, and heeds a comment there.
func (p *parser) passLineEnd() error {
	defer p.Next()
	if p.Kind() != lex.Comment {
		return nil
	}
	return p.comment(p.Text())
}

func (p *parser) comment(text []byte) error {
	h := p.head
	switch {
	case !mayTell(text):
		return nil
	case h.banner == "" && bannerPattern.Match(text):
		h.banner, h.bannerLine = string(text), p.Line()
		h.announce(MTX)
	case markPattern.Match(text):
		h.marked = true
		h.announce(Rows)
	case h.marked && h.format == Rows && emptyPattern.Match(text):
		sides := emptyPattern.FindSubmatch(text)
		if h.shape, h.shaped = parseShape(sides[1], sides[2]); !h.shaped || h.shape.size() > 0 {
			return p.errorf("found %s, expected a side of 0 and another of at most %d", quote(text), tiles.MaxSide)
		}
	}
	if modulus, ok := modulusInComment(text); ok && len(h.moduli) < mostModuli {
		h.moduli = append(h.moduli, namedModulus{modulus, p.Line()})
	}
	return nil
}

// mayTell spares the patterns nearly every comment, of which there may be millions.
func mayTell(comment []byte) bool {
	if len(comment) < len("#rows") {
		return false
	}
	lower := bytes.ToLower(comment[:min(len(comment), commentOpening)])
	return slices.ContainsFunc(keywords, func(word []byte) bool { return bytes.Contains(lower, word) })
}

var keywords = bytes.Fields([]byte("matrixmarket rows empty gf modulo"))

// announce reports whether the file is to be read as the given format.
func (h *head) announce(format Format) bool {
	if h.format == Auto {
		h.format = format
	}
	return h.format == format
}

// announcement reports whether the current line opens a format that has a mark of its own.
func (p *parser) announcement() (bool, error) {
	h, line := p.head, p.Ahead()
	if h.format == MTX {
		return true, nil
	}
	if smsPattern.Match(line) && h.announce(SMS) {
		return true, nil
	}
	if match := flintPattern.FindSubmatch(line); match != nil && h.announce(Brackets) {
		if h.shape, h.shaped = parseShape(match[1], match[2]); !h.shaped {
			return false, p.errorf("found %s, expected sides of at most %d", quote(match[0]), tiles.MaxSide)
		}
		if len(match[3]) > 0 {
			h.moduli = append(h.moduli, namedModulus{string(match[3]), p.Line()})
		}
		return true, nil
	}
	h.maple = maplePattern.Match(line)
	return (h.maple || bracketPattern.Match(line)) && h.announce(Brackets), nil
}

func parseShape(rows, cols []byte) (shape, bool) {
	m, errRows := strconv.ParseInt(string(rows), 10, 32)
	n, errCols := strconv.ParseInt(string(cols), 10, 32)
	return shape{int(m), int(n)}, errRows == nil && errCols == nil
}
