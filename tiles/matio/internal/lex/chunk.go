package lex

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"github.com/pluqpar/pluqpar/tiles"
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
	inComment bool // the text starts inside a comment

	// One element for each token.
	tags    []tag
	values  []uint64
	offsets []uint32

	lineEnds int
}

// Blank is also the class of the bytes that are passed over.
var classes = func() (table [256]Kind) {
	for i := range table {
		table[i] = Word
	}
	for _, b := range []byte(" \v\f\x1a") { // 1a is the end-of-file mark of DOS
		table[b] = Blank
	}
	for _, b := range []byte("[](){}=") {
		table[b] = Symbol
	}
	table['\n'], table['\r'] = Newline, Newline
	table[','], table[';'], table['\t'] = Comma, Semicolon, Tab
	return table
}()

// tokenize fills in the chunk's tokens.
func (c *chunk) tokenize(field tiles.Field) {
	c.tags, c.values, c.offsets = c.tags[:0], c.values[:0], c.offsets[:0]
	c.lineEnds = countLineEnds(c.text)
	i := 0
	if c.inComment {
		i = lineEnd(c.text)
	}
	for i < len(c.text) {
		if c.text[i]-'0' <= 9 {
			i = c.shortNumbers(i)
		}
		i = c.oneToken(i, field)
	}
}

// shortNumbers takes numbers of up to seven digits, each followed by a blank or
// a separator, for as long as they last. Nearly all of a large file goes this
// way. It leaves at least one byte.
func (c *chunk) shortNumbers(i int) int {
	const ones = 0x0101010101010101
	text, n := c.text, len(c.tags)
	tags := c.tags[:cap(c.tags)]
	values, offsets := c.values[:len(tags)], c.offsets[:len(tags)]
	for i+8 < len(text) && n < len(tags) {
		word := binary.LittleEndian.Uint64(text[i:]) ^ '0'*ones
		// Adding 0x76 sets the top bit of each byte above 9.
		length := bits.TrailingZeros64((word+0x76*ones|word)&(0x80*ones)) >> 3
		after := classes[text[i+length]]
		if uint(length-1) > 6 || !after.isGap() {
			break
		}
		word <<= uint(64-8*length) & 63
		word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
		word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
		word = word * (10000<<32 + 1) >> 32
		tags[n], values[n], offsets[n] = tag(Natural)|trailing(after), word, uint32(i)
		n++
		i += length + 1
	}
	c.tags, c.values, c.offsets = tags[:n], values[:n], offsets[:n]
	return i
}

// oneToken takes whatever starts at i, and returns its end.
func (c *chunk) oneToken(i int, field tiles.Field) int {
	rest := c.text[i:]
	switch class := classes[rest[0]]; {
	case class == Blank:
	case class == Symbol:
		c.add(Symbol, uint64(rest[0]), i)
	case class != Word:
		c.addSeparator(class, i)
	case startsComment(rest):
		c.add(Comment, 0, i)
		return i + lineEnd(rest)
	default:
		word := rest[:wordEnd(rest)]
		switch value, err := number.Parse(Unquote(word), field); {
		case err != nil:
			c.add(Word, 0, i)
		case value.Exact:
			c.add(Natural, value.Residue, i)
		default:
			c.add(Residue, value.Residue, i)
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
	c.add(separator, 0, i)
}

func (c *chunk) add(kind Kind, value uint64, offset int) {
	n := len(c.tags)
	if n == cap(c.tags) {
		size := max(2*n, 64)
		c.tags, c.values, c.offsets = regrow(c.tags, size), regrow(c.values, size), regrow(c.offsets, size)
	}
	c.tags, c.values, c.offsets = append(c.tags, tag(kind)), append(c.values, value), append(c.offsets, uint32(offset))
}

// regrow gives s an exact capacity, which append would round up.
func regrow[T any](s []T, capacity int) []T { return append(make([]T, 0, capacity), s...) }

func (c *chunk) hasNumber() bool {
	for _, t := range c.tags {
		if t.kind().IsNumber() {
			return true
		}
	}
	return false
}

// spreadsheetErrors look like comments, but stand for cells.
var spreadsheetErrors = bytes.Fields([]byte("#N/A #DIV/0! #VALUE! #REF! #NUM! #NAME? #NULL! #SPILL! #CALC!"))

func startsComment(text []byte) bool {
	if text[0] != '#' {
		return text[0] == '%'
	}
	for _, name := range spreadsheetErrors {
		if bytes.HasPrefix(text, name) {
			return false
		}
	}
	return true
}

// wordEnd measures the word that text starts with. Quotes that close on the
// same line protect the separators between them.
func wordEnd(text []byte) int {
	n := 0
	for n < len(text) && text[n] == '"' {
		inside := bytes.IndexAny(text[n+1:], "\"\r\n")
		if inside < 0 || text[n+1+inside] != '"' {
			break
		}
		n += inside + 2
	}
	for n < len(text) && classes[text[n]] == Word {
		n++
	}
	return n
}

// Unquote strips a cell of its quotes and of padding, no-break spaces included.
func Unquote(word []byte) []byte {
	n := len(word)
	if n >= 2 && word[0] == '"' && word[n-1] == '"' {
		return bytes.TrimSpace(word[1 : n-1])
	}
	if n > 0 && (word[0]|word[n-1]) >= 0x80 {
		return bytes.TrimSpace(word)
	}
	return word
}

// lineEnd returns the length of the first line of text, without its end.
func lineEnd(text []byte) int {
	// Looking a window at a time stays linear whichever line end a file lacks.
	for start, window := 0, 128; start < len(text); start, window = start+window, 2*window {
		part := text[start:min(start+window, len(text))]
		end := bytes.IndexByte(part, '\n')
		if end >= 0 {
			part = part[:end]
		}
		if cr := bytes.IndexByte(part, '\r'); cr >= 0 {
			end = cr
		}
		if end >= 0 {
			return start + end
		}
	}
	return len(text)
}

func countLineEnds(text []byte) int {
	n := bytes.Count(text, []byte{'\n'})
	if returns := bytes.Count(text, []byte{'\r'}); returns > 0 {
		n += returns - bytes.Count(text, []byte("\r\n"))
	}
	return n
}
