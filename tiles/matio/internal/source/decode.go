package source

import (
	"bufio"
	"io"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/runes"
	"golang.org/x/text/transform"
)

// decode converts UTF-16 and UTF-32 to UTF-8, and drops a byte-order mark.
// Other encodings agree with ASCII wherever it matters, and pass unchanged.
func decode(input *bufio.Reader, head string) io.Reader {
	head = head[:min(len(head), 256)]
	starts := func(prefix string) bool { return strings.HasPrefix(head, prefix) }
	switch {
	case starts("\x93NUMPY"), starts(ZipMagic):
	case starts("\xef\xbb\xbf"):
		for ; starts("\xef\xbb\xbf"); head = head[3:] { // each careless tool adds one
			_, _ = input.Discard(3) // they are in the buffer
		}
	case starts("\xff\xfe\x00\x00"), mostlyASCII(head, 4, 0):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder().Reader(input)
	case starts("\x00\x00\xfe\xff"), mostlyASCII(head, 4, 3):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM).NewDecoder().Reader(input)
	case starts("\xff\xfe"), mostlyASCII(head, 2, 0):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(input)
	case starts("\xfe\xff"), mostlyASCII(head, 2, 1):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(input)
	}
	if strings.Contains(head, "⎡") {
		return transform.NewReader(input, runes.Map(plainBracket))
	}
	return input
}

// plainBracket replaces the pieces of a tall bracket, as SymPy draws them.
func plainBracket(r rune) rune {
	switch r {
	case '⎡', '⎢', '⎣':
		return '['
	case '⎤', '⎥', '⎦':
		return ']'
	}
	return r
}

// mostlyASCII reports whether, in over half of the code units of the given
// width, the byte at index low is the only one that is not zero.
func mostlyASCII(head string, width, low int) bool {
	units, ascii := len(head)/width, 0
	for i := range units {
		unit := head[i*width:][:width]
		if unit[low] != 0 && strings.Count(unit, "\x00") == width-1 {
			ascii++
		}
	}
	return 2*ascii > units
}
