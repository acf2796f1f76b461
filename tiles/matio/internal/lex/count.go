package lex

import (
	"errors"
	"io"
)

// CountLines counts the lines that hold more than separators and comments, many
// times faster than a Scanner would, and the bytes of the text. At a fault it
// stops and returns the counts so far: a Scanner will meet it again, and say where.
func CountLines(input io.Reader) (lines, size int64) {
	var c chunk
	var barren int
	counted := false // the current line, which may span chunks
	for split := newSplitter(input, 0); barren <= MaxBarren && split.next(&c); {
		size += int64(len(c.text))
		barren += len(c.text)
		counted = counted || c.inComment
		for text := c.text; len(text) > 0; {
			switch class := classes[text[0]]; {
			case class == Newline:
				counted, text = false, text[1:]
			case class.isGap():
				text = text[1:]
			default:
				comment := startsComment(text)
				if !counted && !comment {
					lines++
				}
				if !comment && !c.inComment {
					barren = 0
				}
				counted, text = true, text[lineEnd(text):]
			}
		}
	}
	return lines, size
}

// failure returns what ended the input, unless that was its end.
func (s *splitter) failure() error {
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}
