package formats

import (
	"strconv"
	"strings"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// R, Octave and MATLAB print a wide matrix as blocks of columns, one under another.

var (
	blocksPattern  = lazy.Compile(`^(?:\[,1\](?:\s|$)|\[1,\]\s+[^\s\[]|Columns 1 (?:through|and) \d+:?\s*$)`)
	columnsPattern = lazy.Compile(`^Columns? (\d+)(?: (?:through|and) (\d+))?:?$`)
)

// readBlocks measures the matrix, and then reads it.
func readBlocks(r *parse.Reading) error {
	var measured parse.Shape
	var seen uint64
	if err := r.Skim(func(p *parse.Parser) (err error) {
		measured, err = blocks(p, func(i, j int, _ uint64) error {
			if seen++; seen%(1<<16) != 0 {
				return nil
			}
			return r.AffordSkim(parse.Shape{Rows: i + 1, Cols: j + 1}, seen, 0)
		})
		return err
	}); err != nil {
		return err
	}
	return r.Parse(func(p *parse.Parser) error {
		put, err := p.List(parse.Header{Shape: measured, Order: parse.Distinct, Entries: measured.Size()})
		if err == nil {
			_, err = blocks(p, func(i, j int, value uint64) error {
				if i >= measured.Rows || j >= measured.Cols {
					return parse.ErrChanged
				}
				return put(i, j, value)
			})
		}
		return err
	})
}

// A blockReader knows where in the matrix the current line lies.
type blockReader struct {
	*parse.Parser
	put          parse.Put
	height       int // of the first block, or Unknown inside it
	row          int
	first, width int // of the block's columns; the width is Unknown until something shows it
}

func blocks(p *parse.Parser, put parse.Put) (parse.Shape, error) {
	b := blockReader{Parser: p, put: put, height: parse.Unknown, width: parse.Unknown}
	labelled, numbered := p.Head.Opening[0] == '[', strings.HasPrefix(p.Head.Opening, "[1")
	for p.SkipGaps(); p.Kind() != lex.End; p.SkipGaps() {
		var err error
		switch line := p.Ahead(); {
		case !labelled && line[0] == 'C':
			err = b.columnRange()
		case labelled && p.Is('['):
			err = b.bracketedLine()
		case numbered: // the names of more columns
			p.SkipLine()
			err = b.startBlock()
		case labelled:
			p.Next()
			fallthrough
		default:
			err = b.cells()
		}
		if err != nil {
			return parse.Shape{}, p.Here(err)
		}
	}
	if err := p.Failure(); err != nil {
		return parse.Shape{}, err
	}
	err := b.startBlock()
	return parse.Shape{Rows: max(b.height, 0), Cols: b.first}, err
}

// startBlock ends the block before, if there is one.
func (b *blockReader) startBlock() error {
	if b.width == parse.Unknown && b.height == parse.Unknown {
		return nil
	}
	if b.height != parse.Unknown && b.row != b.height {
		return b.Errorf("found %s in a block of columns, expected %d as in the first", parse.Plural(b.row, "row", "rows"), b.height)
	}
	b.height, b.row, b.first, b.width = b.row, 0, b.first+max(b.width, 0), parse.Unknown
	return nil
}

// columnRange takes "Columns 12 through 20:".
func (b *blockReader) columnRange() error {
	if err := b.startBlock(); err != nil {
		return err
	}
	match := columnsPattern().FindStringSubmatch(strings.Join(strings.Fields(string(b.Ahead())), " "))
	if match == nil || match[1] != strconv.Itoa(b.first+1) {
		return b.Errorf("found %s, expected the columns from %d on", parse.Quote(b.Ahead()), b.first+1)
	}
	b.width = 1
	if match[2] != "" {
		last, err := strconv.ParseInt(match[2], 10, 32)
		if b.width = int(last) - b.first; err != nil || b.width < 1 {
			return b.Errorf("found %s, expected a last column from %d to %d", parse.Quote(b.Ahead()), b.first+1, tiles.MaxSide)
		}
	}
	b.SkipLine()
	return nil
}

// bracketedLine takes R's "[,1] [,2]", or a row that starts with "[1,]".
func (b *blockReader) bracketedLine() error {
	if b.Next(); b.Kind() != lex.Comma {
		if err := b.label("row", b.row+1); err != nil {
			return err
		}
		return b.cells()
	}
	if err := b.startBlock(); err != nil {
		return err
	}
	for b.width = 1; ; b.width++ {
		if err := b.label("column", b.first+b.width); err != nil {
			return err
		}
		if b.SkipSeparators(); !b.Is('[') {
			return nil
		}
		b.Next()
	}
}

// label takes the rest of "[3,]" or "[,3]".
func (b *blockReader) label(of string, want int) error {
	if b.SkipSeparators(); b.Kind() != lex.Natural || b.Value() != uint64(want) {
		return b.Unexpected("the label of %s %d: the print may leave some out", of, want)
	}
	b.Next()
	if b.SkipSeparators(); !b.Is(']') {
		return b.Unexpected(`"]"`)
	}
	b.Next()
	return nil
}

func (b *blockReader) cells() error {
	count := 0
	for ; !b.Kind().EndsLine(); b.Next() {
		var value uint64
		switch {
		case b.Kind() == lex.Tab:
			continue
		case b.Kind().IsNumber():
			value = b.Value()
		case !b.AtDot():
			return b.NotEntry()
		}
		if b.row == tiles.MaxSide || count == tiles.MaxSide-b.first {
			return b.Errorf("found a side of over %d, which is the limit", tiles.MaxSide)
		}
		if err := b.put(b.row, b.first+count, value); err != nil {
			return err
		}
		count++
	}
	if b.width != parse.Unknown && count != b.width {
		return b.Errorf("found a row of %s, expected %d in this block of columns", parse.Plural(count, "entry", "entries"), b.width)
	}
	b.row, b.width = b.row+1, count
	return nil
}
