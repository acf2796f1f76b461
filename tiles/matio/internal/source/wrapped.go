package source

import (
	"bufio"
	"io"
	"strings"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
)

// wrappedRow matches a row that GAP's Display has broken with a backslash at the edge of the screen.
var wrappedRow = lazy.Compile(`(?m)^[-\d. ]{40,}\\\r?\n`)

// unwrapped joins such lines again. Other backslashes stay, so a comment may end in one.
type unwrapped struct {
	input  *bufio.Reader
	inText bool // the line has more than numbers and dots
}

func unwrap(input io.Reader, head string) io.Reader {
	if !strings.Contains(head, `\`) || !wrappedRow().MatchString(head) {
		return input
	}
	return &unwrapped{input: bufio.NewReader(input)}
}

func (u *unwrapped) Read(p []byte) (n int, err error) {
	for n < len(p) {
		b, err := u.input.ReadByte()
		if err != nil {
			return n, err
		}
		if b == '\\' && !u.inText && u.skipLineEnd() {
			continue
		}
		u.inText = b != '\n' && (u.inText || !strings.ContainsRune("-. 0123456789", rune(b)))
		p[n] = b
		n++
	}
	return n, nil
}

func (u *unwrapped) skipLineEnd() bool {
	ahead, _ := u.input.Peek(2) // a failure is met again by the next read
	for _, end := range []string{"\n", "\r\n"} {
		if strings.HasPrefix(string(ahead), end) {
			_, _ = u.input.Discard(len(end))
			return true
		}
	}
	return false
}
