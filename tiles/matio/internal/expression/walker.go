package expression

import (
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// A form is how the entries are listed.
type form int

const (
	absent form = iota
	flat        // in one list
	rows        // in a list each, or parted by semicolons
	lines       // in one list, a row a line
	keyed       // with their positions
)

// facts are what an expression says besides its entries.
type facts struct {
	form    form
	name    string // of the call that has the sizes, or else the innermost
	dialect *dialect

	sides   parse.Shape // as far as they are given
	oneSize int         // before the entries, or Unknown
	base    int         // of keyed positions

	ring     bool // is the first argument
	magma    bool // in a spelling that Sage does not have
	combined bool // the list is R's c(...)
	byRows   bool // R's option
	column   bool // PARI's ~ follows a flat list
}

// A receiver takes the entries of a pass.
type receiver interface {
	Add(values []uint64) error
	EndRow() error
	at(i, j int, value uint64) error
}

// A walker is one pass over an expression.
type walker struct {
	*parse.Parser
	facts
	to     receiver
	chosen *plan // nil in the first pass

	calls         int
	bareRows      bool // no bracket encloses them
	inObject      bool // of JSON
	height        int  // rows ended
	width, length int  // of the first row, and of the current one
	entries       int64
	modulus       string // as last named
	root          uint64 // its least primitive root, once that is needed
	entryCalls    map[string]entryCall
	one           [1]uint64
}

var unknownShape = parse.Shape{Rows: parse.Unknown, Cols: parse.Unknown}

func newWalker(p *parse.Parser, to receiver, chosen *plan) walker {
	return walker{Parser: p, to: to, chosen: chosen, entryCalls: map[string]entryCall{}, facts: facts{dialect: plain, sides: unknownShape, oneSize: parse.Unknown}}
}

// text takes the whole body.
func (w *walker) text() (err error) {
	switch w.SkipGaps(); {
	case w.Kind() == lex.End && w.Head.Stated.Line > 0 && w.Head.Stated.Size() == 0:
	case w.Is('|'), degrees().Match(w.Ahead()):
		err = w.bars()
	case w.Is('[') && vectorPattern().Match(w.Ahead()):
		err = w.printedVector()
	case w.Kind() == lex.Word && !w.atMagmaList() && w.Head.Opening != "":
		name := string(w.Text())
		w.Next()
		err = w.call(name)
	default:
		err = w.list()
	}
	if err != nil {
		return err
	}
	return w.trailer()
}

// settle records the form, and ends a first pass that has no more to learn.
func (w *walker) settle(f form) error {
	w.form = f
	sized := w.sides.Rows != parse.Unknown && w.sides.Cols != parse.Unknown
	mayPad := w.dialect.padded || w.dialect == sage && !w.ring
	if w.chosen == nil && w.HasRing() && (f == rows && !mayPad || f == keyed && sized && w.dialect.padded) {
		return errEnough
	}
	return nil
}

// add hands on entries of the current row.
func (w *walker) add(values []uint64) error {
	if w.chosen != nil && w.chosen.room != parse.Unknown && int64(w.length)+int64(len(values)) > w.chosen.room {
		return w.full()
	}
	if w.chosen != nil && w.chosen.padded && w.chosen.form == rows && w.height == w.chosen.shape.Rows {
		return w.extraRow()
	}
	if len(values) > tiles.MaxSide-w.length {
		return w.Errorf("found a list of over %d entries, which is the limit", tiles.MaxSide)
	}
	w.length, w.entries = w.length+len(values), w.entries+int64(len(values))
	return w.Here(w.to.Add(values))
}

func (w *walker) full() error {
	return w.Unexpected(`"]" after %s, as the sizes say`, parse.Plural(w.chosen.room, "entry", "entries"))
}

func (w *walker) extraRow() error {
	return w.Errorf("found another row, expected %d as the call says", w.chosen.shape.Rows)
}

func (w *walker) endRow() error {
	if w.chosen != nil && w.chosen.padded && w.chosen.form == rows && w.height == w.chosen.shape.Rows {
		return w.extraRow()
	}
	if w.height == tiles.MaxSide {
		return w.Errorf("found over %d rows, which is the limit", tiles.MaxSide)
	}
	if w.height++; w.height == 1 {
		w.width = w.length
	}
	w.length = 0
	return w.Here(w.to.EndRow())
}

// warnf and notef speak only in the last pass.
func (w *walker) warnf(line int64, format string, args ...any) {
	if w.chosen != nil {
		w.Warnf(line, format, args...)
	}
}

func (w *walker) notef(line int64, format string, args ...any) {
	if w.chosen != nil {
		w.Notef(line, format, args...)
	}
}

// nameModulus is cheap for the modulus that every entry repeats.
func (w *walker) nameModulus(text string) error {
	if text == w.modulus && text != "" {
		return nil
	}
	w.modulus = text
	return w.NameModulus(text, w.Line())
}

// skipSpace passes over all gaps but commas and semicolons, and reports whether a line ended.
func (w *walker) skipSpace() (broken bool) {
	for ; w.Kind() == lex.Tab || w.Kind() == lex.Newline || w.Kind() == lex.Comment; w.Next() {
		broken = broken || w.Kind() != lex.Tab
	}
	return broken
}

// expect takes the given symbols.
func (w *walker) expect(symbols ...byte) error {
	for _, symbol := range symbols {
		if w.skipSpace(); !w.Is(symbol) {
			return w.Unexpected("%q", string(symbol))
		}
		w.Next()
	}
	return nil
}

func (w *walker) atWord(text string) bool { return w.Kind() == lex.Word && string(w.Text()) == text }
func (w *walker) atOpener() bool          { return w.Is('[') || w.Is('(') || w.Is('{') }
func (w *walker) atCloser() bool          { return w.Is(']') || w.Is(')') || w.Is('}') }
func (w *walker) atMagmaList() bool       { return w.atWord(`\`) }

func (w *walker) tooDeep() error {
	return w.Errorf("found brackets nested more than %d deep, expected a list of rows", maxDepth)
}

// phrase takes tokens up to a comma, a bar or a closing bracket outside any
// brackets of their own, and returns their start run together.
func (w *walker) phrase() (string, error) {
	const enough = 128
	var text []byte
	for depth := 1; depth > 1 || w.Kind() != lex.Comma && !w.atCloser() && !w.Is('|'); w.Next() {
		switch {
		case w.Kind() == lex.End:
			return "", w.Unexpected("a closing bracket")
		case w.atOpener():
			if depth++; depth > maxDepth {
				return "", w.tooDeep()
			}
		case w.atCloser():
			depth--
		}
		if piece := w.Text(); w.Kind() != lex.Tab && !w.Kind().EndsLine() {
			text = append(text, piece[:min(len(piece), enough-len(text))]...)
		}
	}
	return string(text), nil
}
