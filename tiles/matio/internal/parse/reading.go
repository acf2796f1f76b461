// Package parse holds what the readers of all formats share: the passes over
// the input, the titles and comments above the data, the common pieces of
// grammar, and the sink that takes the entries.
package parse

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/source"
)

// ErrNoModulus reports that neither the caller nor the input names a modulus.
var ErrNoModulus = errors.New("the file names no modulus")

// A Reading is the state that the passes over one input share.
type Reading struct {
	Source *source.Source
	Ring   number.Ring
	Sink   Sink
	Head   Head

	Workers, ChunkSize int
	RepeatsAllowed     bool // the caller has said what a repeated entry means

	// Wanted, unless it is nil, names the rows that the sink cannot do without.
	Wanted func(row int) bool

	// Afford refuses extra bytes, and with dense set a matrix of that shape too.
	Afford func(s Shape, dense bool, extra uint64) error

	Notes, Warnings []Line
	Flat            bool // the input is a vector that may mean a row or a column

	shape       Shape // as last described
	modulusLine int64 // that gave the field, or 0
	sized       bool  // the format has sizes of its own
	fieldNamed  bool  // beyond doubt, by the file
	hearsay     hearsay
}

// Notef records a decision that the user should know of.
func (r *Reading) Notef(line int64, format string, args ...any) {
	r.Notes = append(r.Notes, Line{Number: line, Text: fmt.Sprintf(format, args...)})
}

// Warnf records that the input may mean something else.
func (r *Reading) Warnf(line int64, format string, args ...any) {
	r.Warnings = append(r.Warnings, Line{Number: line, Text: fmt.Sprintf(format, args...)})
}

// AffordSkim ends a skim of an input that fits neither as a dense matrix of the
// given shape nor as a list of the numbers seen, beside extra bytes.
func (r *Reading) AffordSkim(s Shape, numbers, extra uint64) error {
	if r.Afford(s, false, 8*numbers+extra) == nil {
		return nil
	}
	return r.Afford(s, true, extra)
}

// Bytes starts the last pass, at the first byte.
func (r *Reading) Bytes() (io.Reader, error) {
	if !r.HasRing() {
		return nil, ErrNoModulus
	}
	return r.Source.LastPass()
}

// HasRing reports whether it is settled what the entries become.
func (r *Reading) HasRing() bool { return r.Ring.Rational || r.Ring.Field != tiles.Field{} }

// Skim makes a pass over the body that keeps no entries. Others may follow it.
func (r *Reading) Skim(grammar func(*Parser) error) error {
	text, err := r.Source.Pass(0)
	if err != nil {
		return err
	}
	return r.pass(text, r.Ring.Skimming(), grammar)
}

// Parse makes the last pass over the body.
func (r *Reading) Parse(grammar func(*Parser) error) error {
	text, err := r.Bytes()
	if err != nil {
		return err
	}
	return r.pass(text, r.Ring, func(p *Parser) error {
		if err := grammar(p); err != nil {
			return err
		}
		return p.conclude()
	})
}

func (r *Reading) pass(text io.Reader, ring number.Ring, grammar func(*Parser) error) error {
	text, err := r.body(text)
	if err != nil {
		return err
	}
	config := lex.Config{Ring: ring, Start: r.Head.Body, Workers: r.Workers, ChunkSize: r.ChunkSize}
	p := &Parser{Reading: r, Scanner: lex.NewScanner(text, config), Words: ring}
	defer p.Close()
	p.fence, _ = text.(*fenced)
	return grammar(p)
}

func (r *Reading) body(text io.Reader) (io.Reader, error) {
	_, err := io.CopyN(io.Discard, text, r.Head.Body.Offset)
	if r.Head.fence > 0 {
		text = &fenced{input: bufio.NewReader(text)}
	}
	return text, err
}

// CountLines returns the lines of the body that hold data, and its bytes. Both
// are 0 where another pass would cost more than a little time.
func (r *Reading) CountLines() (lines, size int64, err error) {
	const shareOfTime = 0.15
	if !r.Source.Seekable() || r.Source.Compressed() || !r.HasRing() {
		return 0, 0, nil
	}
	text, err := r.Source.Pass(shareOfTime)
	if err == nil {
		text, err = r.body(text)
	}
	if err != nil {
		return 0, 0, err
	}
	lines, size = lex.CountLines(text)
	return lines, size, nil
}
