package matio

import (
	"errors"
	"fmt"
	"io"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
)

// A parser is one pass over the tokens of a text. Each format's grammar is a
// set of its methods.
type parser struct {
	*reading
	*lex.Scanner
	head *head
}

// open starts a pass at the body. Another may follow it unless it is the last.
func (r *reading) open(h *head, last bool) (*parser, error) {
	var text io.Reader
	var err error
	if last {
		text, err = r.source.LastPass()
	} else {
		text, err = r.source.Pass(0)
	}
	if err != nil {
		return nil, err
	}
	if _, err := io.CopyN(io.Discard, text, h.body.Offset); err != nil {
		return nil, err
	}
	config := lex.Config{Field: r.fieldSoFar(), Start: h.body, Workers: r.workers, ChunkSize: r.chunkSize}
	return &parser{r, lex.NewScanner(text, config), h}, nil
}

// parse makes the last pass with the given grammar.
func (r *reading) parse(h *head, grammar func(*parser) (*tiles.Matrix, error)) (*tiles.Matrix, error) {
	p, err := r.open(h, true)
	if err != nil {
		return nil, err
	}
	defer p.Close()
	return grammar(p)
}

func (p *parser) errorf(format string, args ...any) error {
	return errorAt(p.Line(), format, args...)
}

// unexpected reports the current token, or the failure that it stands for.
func (p *parser) unexpected(format string, args ...any) error {
	expected := fmt.Sprintf(format, args...)
	switch p.Kind() {
	case lex.End:
		if err := p.failure(); err != nil {
			return err
		}
		return p.errorf("found the end of the file, expected %s: it may be cut off", expected)
	case lex.Newline, lex.Comment:
		return p.errorf("found the end of the line, expected %s", expected)
	}
	return p.errorf("found %s, expected %s", quote(p.Text()), expected)
}

// notEntry reports a token that stands where an entry should.
func (p *parser) notEntry() error {
	if p.Kind() != lex.Word {
		return p.unexpected("an entry")
	}
	_, err := number.Parse(lex.Unquote(p.Text()), p.fieldSoFar())
	return p.errorf("found %s, %w", quote(p.Text()), err)
}

// failure returns the fault, if any, that ended the tokens early.
func (p *parser) failure() error {
	if p.Err() == nil {
		return nil
	}
	return &ReadError{Line: p.Line(), Err: p.Err()}
}

// end checks that nothing follows, which also tests a compressed file's checksum.
func (p *parser) end(format string, args ...any) error {
	if p.SkipGaps(); p.Kind() != lex.End {
		return p.unexpected("the end of the file after "+format, args...)
	}
	return p.failure()
}

// skipSeparators stays within the line.
func (p *parser) skipSeparators() {
	for p.Kind().IsSeparator() {
		p.Next()
	}
}

// natural takes an integer in [low, high].
func (p *parser) natural(what string, low, high uint64) (uint64, error) {
	if p.Kind() != lex.Natural || p.Value() < low || p.Value() > high {
		if low > high {
			return 0, p.unexpected("no %s in an empty matrix", what)
		}
		return 0, p.unexpected("a %s from %d to %d", what, low, high)
	}
	value := p.Value()
	p.Next()
	return value, nil
}

// index takes one of count positions that start at base, and returns it from 0.
func (p *parser) index(what string, base, count int) (int, error) {
	if count == 0 {
		_, err := p.natural(what, 1, 0)
		return 0, err
	}
	value, err := p.natural(what, uint64(base), uint64(count-1+base))
	return int(value) - base, err
}

// side takes the number of rows or of columns.
func (p *parser) side(of string) (int, error) {
	p.SkipGaps()
	value, err := p.natural("number of "+of, 0, tiles.MaxSide)
	return int(value), err
}

// shape takes the numbers of rows and of columns.
func (p *parser) shape() (shape, error) {
	rows, err := p.side("rows")
	if err != nil {
		return shape{}, err
	}
	cols, err := p.side("columns")
	return shape{rows, cols}, err
}

// newMatrix allocates the matrix whose shape the current line gave.
func (p *parser) newMatrix(s shape) (*tiles.Matrix, error) {
	a, err := p.allocate(s, 0)
	return a, p.here(err)
}

// here gives the current line to an error that has none.
func (p *parser) here(err error) error {
	if _, located := errors.AsType[*ReadError](err); err == nil || located {
		return err
	}
	return &ReadError{Line: p.Line(), Err: err}
}

// entries passes the next count entries to put, in runs, whatever separates
// them. They must be the last of the file.
func (p *parser) entries(count int64, s shape, put func([]uint64)) error {
	const longestRun = 1 << 30
	var single [1]uint64
	for left := count; left > 0; {
		if p.SkipGaps(); p.Kind() == lex.End {
			return p.unexpected("%d entries for a %v matrix, not %d", count, s, count-left)
		}
		if !p.Kind().IsNumber() {
			return p.notEntry()
		}
		run := p.Numbers(int(min(left, longestRun)))
		if len(run) == 0 {
			single[0], run = p.Value(), single[:]
			p.Next()
		}
		put(run)
		left -= int64(len(run))
	}
	return p.end("the %d entries of a %v matrix", count, s)
}
