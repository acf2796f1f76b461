package parse

import (
	"bytes"
	"errors"
	"unicode"
	"unicode/utf8"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
)

// An Outline sums up a line that may be a title, column names or the first row.
type Outline struct {
	start  lex.Position
	indent int    // spaces
	Text   []byte // its opening

	numbers int
	words   int  // with letters, and unlike any entry
	faulty  int  // attempts at an entry, such as 0.5 and NaN
	marks   int  // punctuation
	partial bool // the line goes on, and is clearly data

	fields     int  // stretches between separators, an empty first one included
	OpensEmpty bool // the first field is empty
	EndsEmpty  bool // a comma or a semicolon ends the line
	HasGaps    bool // a field between two others is empty
	laterText  bool // a field after the first holds other than numbers
	laterWords bool // a cell after the first is no number
	quoted     int  // cells in quotes
	opensQuote bool

	firstValue uint64
	counting   bool // the numbers go up in steps of one
}

// Cells counts what is not punctuation.
func (o Outline) Cells() int { return o.numbers + o.words + o.faulty }

// IsNumeric reports whether every cell is an entry.
func (o Outline) IsNumeric() bool { return o.numbers > 0 && o.numbers == o.Cells() }

// QuotesOnlyFirst reports whether the first of several cells is the only one in quotes.
func (o Outline) QuotesOnlyFirst() bool { return o.opensQuote && o.quoted == 1 && o.Cells() > 1 }

// QuotesAll reports whether every cell is in quotes.
func (o Outline) QuotesAll() bool { return o.quoted == o.Cells() }

// NumbersColumns recognises "0,1,2", which pandas writes above columns that have no names.
func (o Outline) NumbersColumns() bool {
	return o.counting && o.firstValue == 0 && o.numbers > 2 && bytes.HasPrefix(o.Text, []byte("0,"))
}

func (o Outline) isTitle() bool { return o.words > 0 || o.Cells() == 0 }

// enoughCells of one kind show what a line is.
const enoughCells = 1 << 10

// outline takes the rest of a line, or enough of it unless whole is set.
func (p *Parser) outline(start lex.Position, indent int, punctuation lex.Kind, whole bool) (Outline, error) {
	o := Outline{start: start, indent: p.Indent(), Text: bytes.Clone(p.Ahead()), fields: 1 + indent, counting: true}
	if strayBanner().Match(o.Text) {
		return o, p.Errorf("found %s, expected the banner at the start of its line", Quote(o.Text))
	}
	o.OpensEmpty, o.HasGaps = indent > 0, indent > 1
	whole = whole || punctuation != lex.Blank || indent == 1
	if bytes.HasPrefix(o.Text, []byte(`""`)) && len(p.Text()) == 2 {
		o.OpensEmpty, whole = true, true
		p.Next()
	}
	for !p.Kind().EndsLine() {
		count, punctuation := p.Gap()
		if p.Kind().EndsLine() {
			o.EndsEmpty = punctuation != lex.Blank
			break
		}
		o.fields, o.HasGaps = o.fields+count, o.HasGaps || count > 1
		if o.partial = !whole && o.numbers > enoughCells && o.words == 0 && !o.mayNumberColumns(); o.partial {
			return o, nil
		}
		if p.Kind() == lex.Word && bytes.ContainsFunc(p.Text(), isControl) {
			return o, p.Errorf("found %s, expected text or a .npy file", Quote(p.Text()))
		}
		if o.words > 0 && p.Offset() > lex.MaxBarren {
			return o, p.Here(lex.ErrBarren)
		}
		o.add(p)
		p.Next()
	}
	return o, p.Failure()
}

func isControl(r rune) bool { return r < ' ' && r != '\t' }

// add counts the current token.
func (o *Outline) add(p *Parser) {
	text := p.Text()
	if text[0] == '"' {
		o.quoted++
		o.opensQuote = o.opensQuote || o.Cells() == 0
	}
	if p.Kind().IsNumber() {
		if o.numbers == 0 {
			o.firstValue = p.Value()
		}
		o.counting = o.counting && p.Kind() == lex.Natural && p.Value() == o.firstValue+uint64(o.numbers)
		o.numbers++
		return
	}
	if p.AtDot() {
		o.numbers, o.counting = o.numbers+1, false
		return
	}
	o.laterText = o.laterText || o.fields > 1
	o.laterWords = o.laterWords || o.Cells() > 0
	if o.words+o.faulty+o.marks > enoughCells {
		o.words++
		return
	}
	text = lex.Unquote(text)
	_, err := p.Words.Parse(text)
	switch {
	case !errors.Is(err, number.ErrSyntax) && !errors.Is(err, number.ErrRationalSyntax), missingPattern().Match(text), numberlikePattern().Match(text):
		o.faulty++
	case bytes.ContainsFunc(text, isLetter):
		o.words++
	case bytes.ContainsFunc(text, unicode.IsNumber):
		o.faulty++
	default:
		o.marks++
	}
}

var (
	strayBanner       = lazy.Compile(`(?i)%MatrixMarket`)
	missingPattern    = lazy.Compile(`(?i)^(?:[-+]?(?:nan|inf|infinity|∞)|<?n/?a>?|null|none|#.*)$`)
	numberlikePattern = lazy.Compile(`^[-+]?\.?\d\S*$`)
)

// isLetter counts the bytes of a legacy code page as letters.
func isLetter(r rune) bool { return r == utf8.RuneError || unicode.IsLetter(r) }
