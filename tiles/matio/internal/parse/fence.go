package parse

import (
	"bufio"
	"errors"
	"io"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
)

// fencePattern matches the line that opens or closes a block of code in Markdown.
var fencePattern = lazy.Compile("^```+\\s*[\\w+.-]*\\s*$")

// fenced reads the inside of a block, and ends at the line of backquotes that closes it.
type fenced struct {
	input   *bufio.Reader
	midLine bool

	closed  bool
	more    bool // text follows the block
	another bool // and has a block of its own
}

func (f *fenced) Read(p []byte) (int, error) {
	for n := range p {
		if f.closed {
			return n, io.EOF
		}
		b, atFence, err := f.next()
		if err != nil {
			return n, err
		}
		if p[n] = b; atFence {
			f.closed = true
			return n, f.drain()
		}
	}
	return len(p), nil
}

func (f *fenced) next() (b byte, atFence bool, err error) {
	if b, err = f.input.ReadByte(); b == '`' && !f.midLine {
		rest, _ := f.input.Peek(2)
		atFence = string(rest) == "``"
	}
	f.midLine = b != '\n' && b != '\r' && (f.midLine || b > ' ')
	return b, atFence, err
}

// drain reads to the end, which also tests a compressed file's checksum.
func (f *fenced) drain() error {
	for range lex.MaxBarren {
		b, atFence, err := f.next()
		if errors.Is(err, io.EOF) {
			return io.EOF
		}
		if err != nil {
			return err
		}
		f.more, f.another = f.more || b > ' ' && b != '`', f.another || atFence
	}
	return lex.ErrBarren
}

func (f *fenced) report(r *Reading) {
	switch line := r.Head.fence; {
	case !f.closed:
		r.Warnf(line, "no second line of backquotes closes this block: it may be cut off")
	case f.another:
		r.Warnf(line, "read only this block, and ignored the others between backquotes")
	case f.more:
		r.Notef(line, "ignored the text after this block")
	}
}
