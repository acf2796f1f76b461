package lex

import (
	"slices"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
)

// A tag holds a token's kind in its low half. The high half of a number's tag
// may hold the separator after it, so that the values of a row stay adjacent.
type tag uint8

func trailing(separator Kind) tag { return tag(separator) << 4 }
func (t tag) kind() Kind          { return Kind(t & 15) }
func (t tag) trailer() Kind       { return Kind(t >> 4) }

// A chunk is a piece of the text that splits no token, and its tokens.
type chunk struct {
	text      []byte
	inComment bool   // the text starts inside a comment
	beyond    []byte // what follows, if the text ends inside a line

	// One element for each token.
	tags    []tag
	values  []uint64
	offsets []uint32

	lineEnds   int
	rounded    int // one more than the offset of the first number.Value that is Rounded
	hasComment bool
}

// Blank is also the class of the bytes that are passed over.
var classes = func() (table [256]Kind) {
	for i := range table {
		table[i] = Word
	}
	for _, b := range []byte(" \v\f\x1a") { // 1a is the end-of-file mark of DOS
		table[b] = Blank
	}
	for _, b := range []byte("[](){}=|") {
		table[b] = Symbol
	}
	table['\n'], table['\r'] = Newline, Newline
	table[','], table[';'], table['\t'] = Comma, Semicolon, Tab
	return table
}()

// tokenize fills in the chunk's tokens.
func (c *chunk) tokenize(ring number.Ring) {
	c.tags, c.values, c.offsets = c.tags[:0], c.values[:0], c.offsets[:0]
	c.lineEnds, c.rounded, c.hasComment = countLineEnds(c.text), 0, false
	i := 0
	if c.inComment {
		i = lineEnd(c.text)
	}
	for i < len(c.text) {
		if c.text[i]-'0' <= 9 || c.text[i] == '-' {
			i = c.integers(c.shortNumbers(i), ring)
		}
		i = c.oneToken(i, ring)
	}
}

// oneToken takes whatever starts at i, and returns its end.
func (c *chunk) oneToken(i int, ring number.Ring) int {
	rest := c.text[i:]
	switch class := classes[rest[0]]; {
	case class == Blank:
	case class == Symbol:
		c.add(tag(Symbol), uint64(rest[0]), i)
	case class != Word:
		c.addSeparator(class, i)
	case startsComment(rest):
		c.add(tag(Comment), 0, i)
		c.hasComment = true
		return i + lineEnd(rest)
	default:
		word := rest[:wordEnd(rest)]
		value, err := ring.Parse(Unquote(word))
		if value.Rounded && c.rounded == 0 {
			c.rounded = i + 1
		}
		switch {
		case err != nil:
			c.add(tag(Word), 0, i)
		case value.Exact:
			c.add(tag(Natural), value.Residue, i)
		default:
			c.add(tag(Residue), value.Residue, i)
		}
		return i + len(word)
	}
	return i + 1
}

func (c *chunk) addSeparator(separator Kind, i int) {
	if n := len(c.tags); n > 0 {
		last := &c.tags[n-1]
		if separator == Newline && (last.kind() == Newline || last.trailer() == Newline) {
			return
		}
		if last.kind().IsNumber() && last.trailer() == Blank {
			*last |= trailing(separator)
			return
		}
	}
	c.add(tag(separator), 0, i)
}

func (c *chunk) add(t tag, value uint64, offset int) {
	n := len(c.tags)
	if n == cap(c.tags) {
		size := max(2*n, 64)
		c.tags, c.values, c.offsets = regrow(c.tags, size), regrow(c.values, size), regrow(c.offsets, size)
	}
	c.tags, c.values, c.offsets = append(c.tags, t), append(c.values, value), append(c.offsets, uint32(offset))
}

// regrow gives s an exact capacity, which append would round up.
func regrow[T any](s []T, capacity int) []T { return append(make([]T, 0, capacity), s...) }

// line returns the start of the line from offset on, wherever the chunk ends.
func (c *chunk) line(offset int) []byte {
	rest := c.text[offset:]
	if len(rest) < lookahead && len(c.beyond) > 0 && lineEnd(rest) == len(rest) {
		rest = slices.Concat(rest, c.beyond)
	}
	rest = rest[:min(len(rest), lookahead)]
	return rest[:lineEnd(rest)]
}

func (c *chunk) hasNumber() bool {
	for _, t := range c.tags {
		if t.kind().IsNumber() {
			return true
		}
	}
	return false
}
