package lex

// A Line is text that stands on, or is about, one line of the input.
type Line struct {
	Number int64 // from 1; 0 for the input as a whole
	Text   string
}

// Rounded returns the first decimal met that has probably lost digits, or no line.
func (s *Scanner) Rounded() Line { return s.rounded }

// Padded returns an integer near the start that has a leading zero, or no line.
func (s *Scanner) Padded() Line { return s.padded }

// Comments returns the openings of the first comments met, which may lie a little ahead of the current token.
func (s *Scanner) Comments() []Line { return s.comments }

// collectRemarks keeps what a grammar passes over in a new chunk.
func (s *Scanner) collectRemarks() {
	const mostComments = 100
	c := s.chunk
	line := func(offset int, text []byte) Line {
		return Line{s.start.Line + int64(countLineEnds(c.text[:offset])), string(text)}
	}
	if c.rounded > 0 && s.rounded.Number == 0 {
		word := c.text[c.rounded-1:]
		s.rounded = line(c.rounded-1, word[:wordEnd(word)])
	}
	for k := 0; s.start.Offset < s.origin+firstChunk && k < min(len(c.tags), firstChunk) && s.padded.Number == 0; k++ {
		if word := c.text[c.offsets[k]:]; c.tags[k].kind().IsNumber() && len(word) > 1 && word[0] == '0' && word[1]-'0' <= 9 {
			s.padded = line(int(c.offsets[k]), word[:wordEnd(word)])
		}
	}
	for k := 0; c.hasComment && k < len(c.tags) && len(s.comments) < mostComments; k++ {
		if offset := int(c.offsets[k]); c.tags[k].kind() == Comment {
			s.comments = append(s.comments, line(offset, c.line(offset)))
		}
	}
}
