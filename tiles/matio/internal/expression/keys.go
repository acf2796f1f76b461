package expression

import (
	"bytes"
	"strconv"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

var rowKey = lazy.Compile(`^\d+\s*:`)

// atKey reports whether the braces just opened hold positions.
func (w *walker) atKey() bool {
	return w.Is('(') || w.Is('}') || w.Kind() != lex.End && rowKey().Match(w.Ahead())
}

// keys takes the rest of Maple's {(1,2)=v}, Sage's {(0,1): v} or SymPy's {0: {1: v}}.
func (w *walker) keys() error {
	w.form = keyed
	for w.SkipGaps(); !w.Is('}'); w.SkipGaps() {
		take := w.keyedRow
		if w.Is('(') {
			take = w.keyedEntry
		}
		if err := take(); err != nil {
			return err
		}
	}
	w.Next()
	return nil
}

func (w *walker) bounds() parse.Shape {
	if w.chosen != nil {
		return w.chosen.shape
	}
	return parse.Shape{Rows: tiles.MaxSide, Cols: tiles.MaxSide}
}

// keyedEntry takes "(i, j) = value" from 1, or "(i, j): value" from 0.
func (w *walker) keyedEntry() error {
	base, bounds := 0, w.bounds()
	if w.chosen != nil {
		base = w.chosen.base
	}
	w.Next()
	w.SkipGaps()
	i, err := w.Index("row index", base, bounds.Rows)
	if err != nil {
		return err
	}
	w.SkipGaps()
	j, err := w.Index("column index", base, bounds.Cols)
	if err == nil {
		err = w.expect(')')
	}
	if err != nil {
		return err
	}
	w.skipSpace()
	if w.entries == 0 && w.Is('=') {
		w.base = 1
		if err := w.settle(keyed); err != nil {
			return err
		}
	}
	if w.base == 0 {
		return w.valueAfterColon(i, j, 0)
	}
	if err := w.expect('='); err != nil {
		return err
	}
	return w.valueAt(i, j)
}

// keyedRow takes "i: {j: value, ...}".
func (w *walker) keyedRow() error {
	i, length, err := w.key("row index", w.bounds().Rows)
	if err != nil {
		return err
	}
	if len(w.Text()) > length+1 {
		return w.Unexpected(`a row index and "{"`)
	}
	w.Next()
	if err := w.expect('{'); err != nil {
		return err
	}
	for w.SkipGaps(); !w.Is('}'); w.SkipGaps() {
		j, length, err := w.key("column index", w.bounds().Cols)
		if err == nil {
			err = w.valueAfterColon(i, j, length)
		}
		if err != nil {
			return err
		}
	}
	w.Next()
	return nil
}

// key looks at a word that starts with an index and a colon, and returns the index and its length.
func (w *walker) key(what string, count int) (index, length int, err error) {
	digits, _, found := bytes.Cut(w.Text(), []byte(":"))
	n, err := strconv.ParseUint(string(digits), 10, 64)
	if w.Kind() != lex.Word || !found || err != nil || n >= uint64(count) {
		return 0, 0, w.Unexpected(`a %s from 0 to %d and ":"`, what, count-1)
	}
	return int(n), len(digits), nil
}

// valueAfterColon takes a word with a colon at the given place, and the value in it or after it.
func (w *walker) valueAfterColon(i, j, place int) error {
	text := w.Text()
	if w.Kind() != lex.Word || text[place] != ':' {
		return w.Unexpected(`":"`)
	}
	if len(text) == place+1 {
		w.Next()
		return w.valueAt(i, j)
	}
	value, err := w.number(text[place+1:])
	if err != nil {
		return err
	}
	w.Next()
	return w.store(i, j, value)
}

func (w *walker) valueAt(i, j int) error {
	w.skipSpace()
	value, err := w.entry()
	if err != nil {
		return err
	}
	return w.store(i, j, value)
}

func (w *walker) store(i, j int, value uint64) error {
	w.entries++
	return w.Here(w.to.at(i, j, value))
}
