// Package lex cuts the text of a matrix file into tokens.
//
// All text formats share these tokens, and turning digits into numbers is nearly
// all the work of reading. So that work is done here, on several chunks of the
// text at once, while each format's grammar stays a plain sequential loop that
// takes whole runs of numbers. Only a few chunks are held at any time.
package lex

import (
	"bytes"
	"io"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/ordered"
)

// Kind is the class of a token.
type Kind uint8

// The kinds of token. Natural and Residue differ in their lowest bit alone.
const (
	Blank Kind = iota // not a token: spaces, where they are all that parts two tokens
	Tab
	Comma
	Semicolon
	Newline // one line end or several
	Comment // from % or # to the end of the line
	Natural // an integer in [0, 2⁶⁴), whose Value is exact
	Residue // any other entry, whose Value is its word in the ring
	Word    // text that is no entry
	Symbol  // one of [ ] ( ) { } = |
	End     // of the input, or a failure to read it
)

// IsNumber reports whether the token is an entry.
func (k Kind) IsNumber() bool { return k&^1 == Natural }

// IsSeparator reports whether the token parts the cells of a line.
func (k Kind) IsSeparator() bool { return k == Tab || k == Comma || k == Semicolon }

// EndsLine reports whether nothing more of the line is data.
func (k Kind) EndsLine() bool { return k == Newline || k == Comment || k == End }

func (k Kind) isGap() bool { return k <= Newline }

// A Position is the place of a token in the text.
type Position struct {
	Offset int64
	Line   int64 // from 1
}

// Config holds the settings of a Scanner.
type Config struct {
	Ring      number.Ring
	Start     Position // where in the text the input begins
	Workers   int
	ChunkSize int // 0 for the default
}

// A Scanner is a cursor over tokens.
type Scanner struct {
	ring  number.Ring
	split *splitter
	queue *ordered.Queue[chunk]
	err   error

	chunk     *chunk
	origin    int64    // the offset of the first chunk
	start     Position // of the chunk
	barren    int      // bytes since the last chunk with a number
	index     int      // of the current token
	kind      Kind
	onTrailer bool // the current token is the separator in the tag at index

	// Line counts on from its last answer.
	countedTo, countedEnds int

	rounded, padded Line
	comments        []Line
}

// NewScanner returns a Scanner on the first token of input.
func NewScanner(input io.Reader, config Config) *Scanner {
	s := &Scanner{
		ring:   config.Ring,
		split:  newSplitter(input, config.ChunkSize),
		queue:  ordered.New[chunk](config.Workers),
		chunk:  new(chunk),
		origin: config.Start.Offset,
		start:  Position{config.Start.Offset, max(config.Start.Line, 1)},
	}
	s.moveTo(0)
	return s
}

// Close waits for the work that was started ahead.
func (s *Scanner) Close() { s.queue.Drain() }

// Err returns the failure, if any, that the current End token stands for.
func (s *Scanner) Err() error { return s.err }

// Kind returns the kind of the current token.
func (s *Scanner) Kind() Kind { return s.kind }

// Value returns the value of the current token, which must be a number.
func (s *Scanner) Value() uint64 { return s.chunk.values[s.index] }

// Is reports whether the current token is the given symbol.
func (s *Scanner) Is(symbol byte) bool { return s.kind == Symbol && s.Value() == uint64(symbol) }

// Next moves to the next token.
func (s *Scanner) Next() {
	if s.kind == End {
		return
	}
	if trailer := s.chunk.tags[s.index].trailer(); trailer != Blank && !s.onTrailer {
		s.kind, s.onTrailer = trailer, true
		return
	}
	s.moveTo(s.index + 1)
}

// SkipGaps moves past separators, line ends and comments.
func (s *Scanner) SkipGaps() {
	for s.kind <= Comment {
		s.moveTo(s.index + 1)
	}
}

// Run takes numbers for as long as each is followed by the given separator and
// then by another number; the separators are taken too. So it may stop early,
// and leaves the last number of a row. The values last until the next move.
func (s *Scanner) Run(separator Kind) []uint64 {
	if !s.kind.IsNumber() {
		return nil
	}
	tags, want := s.chunk.tags, tag(Natural)|trailing(separator)
	end := s.index
	for end < len(tags)-1 && tags[end]&^1 == want {
		end++
	}
	if !tags[end].kind().IsNumber() {
		end--
	}
	return s.takeTo(end)
}

// Numbers takes at most limit numbers, whatever separates them. It may stop
// early, even at once. The values last until the next move.
func (s *Scanner) Numbers(limit int) []uint64 {
	if !s.kind.IsNumber() {
		return nil
	}
	tags := s.chunk.tags
	end, last := s.index, s.index+min(limit, len(tags)-1-s.index)
	for end < last && tags[end].kind().IsNumber() {
		end++
	}
	return s.takeTo(end)
}

// takeTo moves within the chunk, which keeps the values passed over valid.
func (s *Scanner) takeTo(end int) []uint64 {
	values := s.chunk.values[s.index:end]
	s.index, s.kind = end, s.chunk.tags[end].kind()
	return values
}

// Triple looks ahead for two Naturals and a number that end a line. It may miss
// them. SkipTriple then moves past that line.
func (s *Scanner) Triple() (i, j, value uint64, ok bool) {
	if s.kind != Natural || s.index+3 > len(s.chunk.tags) {
		return 0, 0, 0, false
	}
	tags, values := s.chunk.tags[s.index:][:3], s.chunk.values[s.index:][:3]
	ok = tags[0] == tag(Natural) && tags[1] == tag(Natural) && tags[2]&^1 == tag(Natural)|trailing(Newline)
	return values[0], values[1], values[2], ok
}

// SkipTriple moves past what Triple found.
func (s *Scanner) SkipTriple() { s.moveTo(s.index + 3) }

func (s *Scanner) moveTo(index int) {
	s.index, s.onTrailer = index, false
	for s.index >= len(s.chunk.tags) {
		if !s.nextChunk() {
			s.kind = End
			return
		}
	}
	s.kind = s.chunk.tags[s.index].kind()
}

func (s *Scanner) nextChunk() bool {
	text := s.chunk.text
	endedLine := len(text) > 0 && classes[text[len(text)-1]] == Newline
	s.start.Offset += int64(len(text))
	s.start.Line += int64(s.chunk.lineEnds)
	if s.barren += len(text); s.chunk.hasNumber() {
		s.barren = 0
	}
	s.chunk, s.index, s.countedTo, s.countedEnds = new(chunk), 0, 0, 0
	if s.barren > MaxBarren {
		s.err = ErrBarren
		return false
	}
	for !s.queue.Full() && s.split.next(s.queue.Spare()) {
		s.queue.Start(func(c *chunk) { c.tokenize(s.ring) })
	}
	if s.queue.Len() == 0 {
		if s.err = s.split.failure(); s.err == nil && endedLine {
			s.start.Line-- // the end belongs to the last line
		}
		return false
	}
	s.chunk = s.queue.Take()
	s.collectRemarks()
	return true
}

func (s *Scanner) offset() int {
	if s.kind == End {
		return 0
	}
	return int(s.chunk.offsets[s.index])
}

// Line returns the line of the current token.
func (s *Scanner) Line() int64 {
	offset := s.offset()
	s.countedEnds += countLineEnds(s.chunk.text[s.countedTo:offset])
	s.countedTo = offset
	return s.start.Line + int64(s.countedEnds)
}

// Offset returns the bytes of text before the current token.
func (s *Scanner) Offset() int64 { return s.start.Offset + int64(s.offset()) }

// Position returns the place of the current token, which must not be a separator.
func (s *Scanner) Position() Position {
	return Position{s.Offset(), s.Line()}
}

// Text returns the current token as written, until the next move.
// Of a very long comment it returns the start.
func (s *Scanner) Text() []byte {
	rest := s.chunk.text[s.offset():]
	switch s.kind {
	case End:
		return nil
	case Tab, Comma, Semicolon, Newline:
		return []byte{" \t,;\n"[s.kind]}
	case Symbol:
		return rest[:1]
	case Comment:
		return s.Ahead()
	}
	return rest[:wordEnd(rest)]
}

// Indent returns the number of spaces before the current token, if nothing else precedes it on its line.
func (s *Scanner) Indent() int {
	before := s.chunk.text[:s.offset()]
	rest := bytes.TrimRight(before, " ")
	if len(rest) > 0 && classes[rest[len(rest)-1]] != Newline {
		return 0
	}
	return len(before) - len(rest)
}

// SkipLine moves to the end of the line's data.
func (s *Scanner) SkipLine() {
	for !s.kind.EndsLine() {
		s.Next()
	}
}

// Ahead returns the line from the current token on, which must not be a
// separator, until the next move. Of a long line it returns the start.
func (s *Scanner) Ahead() []byte { return s.chunk.line(s.offset()) }
