package parse

import (
	"errors"
	"fmt"
	"slices"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
)

// A Parser is one pass over the tokens of a text.
type Parser struct {
	*Reading
	*lex.Scanner
	Words number.Ring // of this pass
	fence *fenced
}

// Errorf returns a fault of the current line.
func (p *Parser) Errorf(format string, args ...any) error {
	return ErrorAt(p.Line(), format, args...)
}

// Unexpected reports the current token, or the failure that it stands for.
func (p *Parser) Unexpected(format string, args ...any) error {
	expected := fmt.Sprintf(format, args...)
	switch p.Kind() {
	case lex.End:
		if err := p.Failure(); err != nil {
			return err
		}
		return p.Errorf("found the end of the file, expected %s: it may be cut off", expected)
	case lex.Newline, lex.Comment:
		return p.Errorf("found the end of the line, expected %s", expected)
	}
	if p.atEllipsis() {
		return p.Errorf("found %s, expected every entry: the print leaves some out, so save the whole matrix", Quote(p.Text()))
	}
	return p.Errorf("found %s, expected %s", Quote(p.Text()), expected)
}

func (p *Parser) atEllipsis() bool {
	return p.Kind() == lex.Word && slices.Contains([]string{"...", "..", "…", "⋮", "⋯", "⋱"}, string(p.Text()))
}

// AtDot reports whether the current token is the dot that GAP, Julia and R print for a zero.
func (p *Parser) AtDot() bool {
	return p.Kind() == lex.Word && (string(p.Text()) == "." || string(p.Text()) == "⋅")
}

// NotEntry reports a token that stands where an entry should.
func (p *Parser) NotEntry() error {
	if p.Kind() != lex.Word || p.atEllipsis() {
		return p.Unexpected("an entry")
	}
	_, err := p.Words.Skimming().Parse(lex.Unquote(p.Text()))
	return p.Errorf("found %s, %w", Quote(p.Text()), err)
}

// Failure returns the fault, if any, that ended the tokens early.
func (p *Parser) Failure() error {
	if p.Err() == nil {
		return nil
	}
	return &Error{Line: p.Line(), Err: p.Err()}
}

// ExpectEnd checks that nothing follows, which also tests a compressed file's checksum.
func (p *Parser) ExpectEnd(format string, args ...any) error {
	if p.SkipGaps(); p.Kind() != lex.End {
		return p.Unexpected("the end of the file after "+format, args...)
	}
	return p.Failure()
}

// SkipSeparators stays within the line.
func (p *Parser) SkipSeparators() {
	for p.Kind().IsSeparator() {
		p.Next()
	}
}

// Natural takes an integer in [low, high].
func (p *Parser) Natural(what string, low, high uint64) (uint64, error) {
	if p.Kind() != lex.Natural || p.Value() < low || p.Value() > high {
		if low > high {
			return 0, p.Unexpected("no %s in an empty matrix", what)
		}
		return 0, p.Unexpected("a %s from %d to %d", what, low, high)
	}
	value := p.Value()
	p.Next()
	return value, nil
}

// Index takes one of count positions that start at base, and returns it from 0.
func (p *Parser) Index(what string, base, count int) (int, error) {
	if count == 0 {
		_, err := p.Natural(what, 1, 0)
		return 0, err
	}
	value, err := p.Natural(what, uint64(base), uint64(count-1+base))
	return int(value) - base, err
}

// Side takes the number of rows or of columns.
func (p *Parser) Side(of string) (int, error) {
	p.SkipGaps()
	p.sized = true
	value, err := p.Natural("number of "+of, 0, tiles.MaxSide)
	return int(value), err
}

// Sizes takes the numbers of rows and of columns.
func (p *Parser) Sizes() (Shape, error) {
	rows, err := p.Side("rows")
	if err != nil {
		return Shape{}, err
	}
	cols, err := p.Side("columns")
	return Shape{rows, cols}, err
}

// Here gives the current line to an error that has none.
func (p *Parser) Here(err error) error {
	if _, located := errors.AsType[*Error](err); err == nil || located {
		return err
	}
	return &Error{Line: p.Line(), Err: err}
}

// Entries passes the next count entries to put, in runs, whatever separates
// them. They must be the last of the file.
func (p *Parser) Entries(count int64, s Shape, put func([]uint64) error) error {
	const longestRun = 1 << 30
	var single [1]uint64
	for left := count; left > 0; {
		if p.SkipGaps(); p.Kind() == lex.End {
			return p.Unexpected("%d entries for a %v matrix, not %d", count, s, count-left)
		}
		if !p.Kind().IsNumber() {
			return p.NotEntry()
		}
		run := p.Numbers(int(min(left, longestRun)))
		if len(run) == 0 {
			single[0], run = p.Value(), single[:]
			p.Next()
		}
		if err := put(run); err != nil {
			return p.Here(err)
		}
		left -= int64(len(run))
	}
	return p.ExpectEnd("the %d entries of a %v matrix", count, s)
}

// AllEntries takes every entry of a matrix, ByRows or ByColumns, as the last of the file.
func (p *Parser) AllEntries(s Shape, order Order) error {
	stream, err := p.Stream(s, order)
	if err != nil {
		return p.Here(err)
	}
	return p.Entries(s.Size(), s, stream.Add)
}

// AtZero reports whether the current token is the number 0.
func (p *Parser) AtZero() bool { return p.Kind() == lex.Natural && p.Value() == 0 }

// Gap takes a run of separators. It returns their number and the kind of the
// commas or semicolons, beside which tabs are only padding.
func (p *Parser) Gap() (count int, punctuation lex.Kind) {
	for ; p.Kind().IsSeparator(); p.Next() {
		switch {
		case p.Kind() != lex.Tab && punctuation == lex.Blank:
			count, punctuation = 1, p.Kind()
		case p.Kind() != lex.Tab || punctuation == lex.Blank:
			count++
		}
	}
	return count, punctuation
}

// NotCell reports what stands in a row after the given number of cells.
func (p *Parser) NotCell(before int) error {
	if p.Kind().IsSeparator() || p.Kind() == lex.Word && len(lex.Unquote(p.Text())) == 0 {
		return p.EmptyCell(before)
	}
	return p.NotEntry()
}

// EmptyCell reports that nothing stands in a row after the given number of cells.
func (p *Parser) EmptyCell(before int) error {
	return p.Errorf("found an empty cell in column %d, expected an entry (write 0 for zero)", before+1)
}
