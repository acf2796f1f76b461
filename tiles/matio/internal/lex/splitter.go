package lex

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
)

const (
	firstChunk   = 4 << 10   // a look at the head of a file costs little
	defaultChunk = 256 << 10 // with its tokens, about a core's share of cache
	lookahead    = 1 << 10   // of a line, that a grammar may see
	maxWord      = number.MaxDigits + 1<<10

	// MaxBarren bounds a stretch of text that holds no number.
	MaxBarren = 64 << 20
)

// The limits on text.
var (
	ErrLongWord = errors.New("found over a million characters with no separator, " + number.ErrTooLong.Error())
	ErrBarren   = errors.New("found more than 64 MB of text with no entry in it, expected a matrix")
)

// A splitter cuts text into chunks that can be tokenized apart: after a line
// end if it can, and otherwise after a separator or inside a comment.
type splitter struct {
	input     io.Reader
	size      int // of the next chunk; it doubles up to fullSize
	fullSize  int
	carry     []byte // read, and not yet in a chunk
	inComment bool
	err       error // what ended the input

	peeked  []byte // read beyond the carry
	peekErr error
}

func newSplitter(input io.Reader, fullSize int) *splitter {
	if fullSize == 0 {
		fullSize = defaultChunk
	}
	return &splitter{input: input, size: min(firstChunk, fullSize), fullSize: fullSize}
}

// next puts more text in c, and reports whether there was any.
func (s *splitter) next(c *chunk) bool {
	c.text, c.inComment = append(c.text[:0], s.carry...), s.inComment
	s.carry, c.beyond = s.carry[:0], c.beyond[:0]
	for size := len(c.text) + s.size; s.err == nil; size *= 2 {
		c.text = s.fill(c.text, size)
		if s.err != nil {
			break
		}
		if end := s.cut(c.text); end > 0 {
			c.text, s.carry = c.text[:end], append(s.carry, c.text[end:]...)
			if classes[c.text[end-1]] != Newline {
				c.beyond = s.peek(c.beyond)
			}
			s.size = min(2*s.size, s.fullSize)
			return true
		}
		if len(c.text) > maxWord {
			s.err = ErrLongWord
		}
	}
	if !errors.Is(s.err, io.EOF) { // the last line may be incomplete
		c.text = c.text[:bytes.LastIndexAny(c.text, "\r\n")+1]
	}
	return len(c.text) > 0
}

func (s *splitter) fill(text []byte, size int) []byte {
	text = slices.Grow(text, size-len(text))
	for len(text) < size && s.err == nil {
		n := copy(text[len(text):size], s.peeked)
		switch s.peeked = s.peeked[n:]; {
		case n > 0:
		case s.peekErr != nil:
			s.err = s.peekErr
		default:
			n, s.err = s.input.Read(text[len(text):size])
		}
		text = text[:len(text)+n]
	}
	return text
}

// peek appends the start of the text that is in no chunk yet.
func (s *splitter) peek(text []byte) []byte {
	for len(s.peeked) < lookahead && s.peekErr == nil {
		var n int
		s.peeked = slices.Grow(s.peeked, lookahead)
		n, s.peekErr = s.input.Read(s.peeked[len(s.peeked):][:lookahead])
		s.peeked = s.peeked[:len(s.peeked)+n]
	}
	return append(append(text, s.carry[:min(len(s.carry), lookahead)]...), s.peeked...)
}

// cut chooses where a chunk of text ends, or returns 0 to ask for more text.
func (s *splitter) cut(text []byte) int {
	text = bytes.TrimSuffix(text, []byte{'\r'}) // it may be half of a CRLF
	if lineEnd(text) < len(text) {
		s.inComment = false
		return bytes.LastIndexAny(text, "\r\n") + 1
	}
	if len(text) < s.fullSize {
		return 0
	}
	if s.inComment {
		return len(text)
	}
	if !containsByte(text, "\"#%") {
		return afterLastSeparator(text)
	}
	return s.cutAmongWords(text)
}

// cutAmongWords cuts part of a line that has quotes or a comment in it.
func (s *splitter) cutAmongWords(text []byte) int {
	const longestSpreadsheetError = 7
	end := 0
	for i := 0; i < len(text)-longestSpreadsheetError; {
		rest := text[i:]
		switch {
		case classes[rest[0]] != Word:
			i++
			end = i
		case startsComment(rest):
			s.inComment = true
			return len(text)
		default:
			word := rest[:wordEnd(rest)]
			if leavesQuoteOpen(word) {
				return end
			}
			i += len(word)
		}
	}
	return end
}

// leavesQuoteOpen reports whether more text could lengthen the quoted part of a word.
func leavesQuoteOpen(word []byte) bool {
	for len(word) > 0 && word[0] == '"' {
		_, rest, closed := bytes.Cut(word[1:], []byte{'"'})
		if !closed {
			return true
		}
		word = rest
	}
	return false
}

func afterLastSeparator(text []byte) int {
	end := len(text)
	for end > 0 && classes[text[end-1]] == Word {
		end--
	}
	return end
}

// containsByte is bytes.ContainsAny with a vector search for each byte.
func containsByte(text []byte, set string) bool {
	return slices.ContainsFunc([]byte(set), func(b byte) bool { return bytes.IndexByte(text, b) >= 0 })
}
