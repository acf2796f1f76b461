package lex

import "bytes"

// spreadsheetErrors look like comments, but stand for cells.
var spreadsheetErrors = bytes.Fields([]byte("#N/A #DIV/0! #VALUE! #REF! #NUM! #NAME? #NULL! #SPILL! #CALC!"))

func startsComment(text []byte) bool {
	if text[0] != '#' {
		return text[0] == '%'
	}
	if len(text) < 2 || text[1] < 'A' || text[1] > 'Z' {
		return true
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
