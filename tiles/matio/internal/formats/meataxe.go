package formats

import (
	"fmt"
	"math"
	"strconv"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// MeatAxe names the text format of the MeatAxe and of the Atlas of Group Representations.
const MeatAxe = "meataxe"

// The modes of the old header "mode field rows cols". The others up to lastMode list every entry.
const (
	permutationMode = 2 // the column of each row's one
	integerMode     = 5 // entries that are not yet reduced
	lastMode        = 6
)

type meatAxeHeader struct {
	mode, field uint64 // the field of an integer matrix is 0
	parse.Shape
}

var (
	meatAxePattern = lazy.Compile(`(?i)^(?:(integer[\s-]+)?matrix(?:\s+(?:field|rows|nor|cols|noc)\s*=\s*\d+){2,3}|(permutation|polynomial)(?:\s+(?:field|degree|deg)=\d+)+)[\s,;]*(?:$|#)`)
	meatAxeKeys    = [...]lazy.Pattern{meatAxeKey("field"), meatAxeKey("rows|nor"), meatAxeKey("cols|noc")}
)

func meatAxeKey(names string) lazy.Pattern {
	return lazy.Compile(`(?i)\s(?:` + names + `)\s*=\s*(\d+)`)
}

// DetectMeatAxe recognises a header such as "matrix field=2 rows=3 cols=3".
func DetectMeatAxe(r *parse.Reading, line parse.Line) (parse.Sign, error) {
	match := meatAxePattern().FindStringSubmatch(line.Text)
	switch {
	case match == nil:
		return parse.None, nil
	case match[2] != "":
		return parse.None, fmt.Errorf("found a MeatAxe %s, expected a matrix", match[2])
	}
	if field := meatAxeKeys[0]().FindStringSubmatch(match[0]); field != nil {
		return parse.Starts, r.NameModulus(field[1], line.Number)
	}
	return parse.Starts, nil
}

// ReadMeatAxe reads a matrix under the new header or the old.
func ReadMeatAxe(r *parse.Reading) error {
	var h meatAxeHeader
	if err := r.Skim(func(p *parse.Parser) (err error) {
		h, err = readMeatAxeHeader(p)
		return err
	}); err != nil {
		return err
	}
	if h.field != 0 {
		if err := r.NameModulus(strconv.FormatUint(h.field, 10), r.Head.Body.Line); err != nil {
			return err
		}
	}
	return r.Parse(func(p *parse.Parser) error {
		p.SkipGaps()
		p.SkipLine()
		if h.mode == permutationMode {
			put, err := p.List(parse.Header{Shape: h.Shape, Order: parse.Distinct, Entries: int64(h.Rows)})
			if err != nil {
				return p.Here(err)
			}
			return h.permutation(p, put)
		}
		stream, err := p.Stream(h.Shape, parse.ByRows)
		if err != nil {
			return p.Here(err)
		}
		return h.entries(p, stream.Add)
	})
}

func readMeatAxeHeader(p *parse.Parser) (h meatAxeHeader, err error) {
	if p.Head.Opening == "" {
		p.SkipGaps()
		if h.mode, err = p.Natural("MeatAxe header, or its mode", 1, lastMode); err != nil {
			return h, err
		}
		p.SkipSeparators()
		if h.field, err = p.Natural("size of the field", 2, math.MaxUint64); err != nil {
			return h, err
		}
		if h.Shape, err = naturalPair(p); err != nil {
			return h, err
		}
		if p.SkipSeparators(); !p.Kind().EndsLine() {
			return h, p.Unexpected("the end of the header")
		}
		return h, nil
	}
	var values [len(meatAxeKeys)]string
	for k, key := range meatAxeKeys {
		if match := key().FindStringSubmatch(p.Head.Opening); match != nil {
			values[k] = match[1]
		}
	}
	var ok bool
	if h.Shape, ok = parse.ShapeOf(values[1], values[2]); !ok {
		return h, p.Errorf("found %s, expected rows= and cols= of at most %d", parse.Quote(p.Head.Opening), tiles.MaxSide)
	}
	if h.field, _ = strconv.ParseUint(values[0], 10, 64); h.field == 0 {
		h.mode = integerMode
	}
	return h, nil
}

// entries takes every entry. Over a field of under ten elements, they need no spaces between them.
func (h meatAxeHeader) entries(p *parse.Parser, put func([]uint64) error) error {
	checked := func(values []uint64) error {
		for _, value := range values {
			if value >= h.field {
				return fmt.Errorf("found the entry %d, expected one below the field's size %d", value, h.field)
			}
		}
		return put(values)
	}
	switch {
	case h.mode == integerMode:
		return p.Entries(h.Size(), h.Shape, put)
	case h.field >= 10:
		return p.Entries(h.Size(), h.Shape, checked)
	}
	var values []uint64
	for left := h.Size(); left > 0; left -= int64(len(values)) {
		if p.SkipGaps(); p.Kind() == lex.End {
			return p.Unexpected("%d entries for a %v matrix, not %d", h.Size(), h.Shape, h.Size()-left)
		}
		if !allDigits(p.Text()) || int64(len(p.Text())) > left {
			return p.Unexpected("at most %s", parse.Plural(left, "more digit", "more digits"))
		}
		values = appendDigits(values[:0], p.Text())
		if err := checked(values); err != nil {
			return p.Here(err)
		}
		p.Next()
	}
	return p.ExpectEnd("the %d entries of a %v matrix", h.Size(), h.Shape)
}

func (h meatAxeHeader) permutation(p *parse.Parser, put parse.Put) error {
	for i := range h.Rows {
		p.SkipGaps()
		j, err := p.Index("column index", 1, h.Cols)
		if err == nil {
			err = p.Here(put(i, j, 1))
		}
		if err != nil {
			return err
		}
	}
	return p.ExpectEnd("%s", parse.Plural(h.Rows, "row", "rows"))
}

// guessMeatAxe reports whether a first line of four numbers is the old header,
// which it is if all the rest fits it and is not rows of four. Then it warns.
func guessMeatAxe(r *parse.Reading) (is bool, err error) {
	var h meatAxeHeader
	var fourALine bool
	var tooLarge error
	err = r.Skim(func(p *parse.Parser) (err error) {
		if h, err = readMeatAxeHeader(p); err != nil {
			return err
		}
		p.SkipGaps()
		fourALine = countCells(p.Ahead()) == 4
		var seen uint64
		skip := func(values []uint64) error {
			const checkEvery = 1 << 16
			if seen += uint64(len(values)); seen%checkEvery < uint64(len(values)) {
				tooLarge = r.AffordSkim(h.Shape, seen, 0)
			}
			return tooLarge
		}
		if h.mode == permutationMode {
			return h.permutation(p, func(int, int, uint64) error { return skip([]uint64{1}) })
		}
		return h.entries(p, skip)
	})
	if _, notPrime := tiles.NewField(h.field); err != nil || h.Size() == 0 || fourALine && (notPrime != nil || h.Cols != 4) {
		if fourALine {
			return false, nil // rows meet the limit in their own way
		}
		return false, tooLarge
	}
	if fourALine {
		r.Warnf(r.Head.Body.Line, "read the first line as a row; --from meataxe reads it as the header of a %v matrix, and --from rows as a row", h.Shape)
	}
	return !fourALine, nil
}

var cellPattern = lazy.Compile(`[^\s,;]+`)

func countCells(line []byte) (count int) {
	for _, cell := range cellPattern().FindAll(line, -1) {
		if cell[0] == '#' || cell[0] == '%' {
			break
		}
		count++
	}
	return count
}
