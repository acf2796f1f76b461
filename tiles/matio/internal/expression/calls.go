package expression

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// A call is the state of one pair of parentheses after a name.
type call struct {
	name      string
	arguments int
	sizes     int
	variable  bool // stands where the ring does
}

// call takes the arguments of a function whose name has been taken.
func (w *walker) call(name string) error {
	if w.calls++; w.calls > maxDepth {
		return w.tooDeep()
	}
	c, line := &call{name: name}, w.Line()
	if name == "c" {
		w.combined = true
	}
	if w.adopt(c); name == "c" || w.Is('{') { // as in Macaulay2's matrix {{1}}
		return w.list()
	}
	if size := galoisName().FindStringSubmatch(name); size != nil && size[1] != "" {
		if err := w.nameModulus(size[1]); err != nil {
			return err
		}
	}
	if err := w.expect('('); err != nil {
		return err
	}
	for w.SkipGaps(); !w.Is(')'); w.SkipGaps() {
		if err := w.argument(c); err != nil {
			return err
		}
		c.arguments++
	}
	if w.form == absent && (c.sizes == 0 || c.variable) {
		return w.Unexpected("sizes, rows in brackets or {(i,j)=v}")
	}
	if dialectOf(name, &w.facts) == unknown {
		w.warnf(line, "read the list inside %s as it stands, and did not apply that function", parse.Quote(name))
	}
	w.Next()
	return nil
}

// adopt returns the dialect of a call, and makes it that of the entries unless an outer call has sizes or a ring.
func (w *walker) adopt(c *call) *dialect {
	d := dialectOf(c.name, &w.facts)
	if w.form == absent && (c.sizes > 0 || w.name == c.name || !w.ring && w.oneSize == parse.Unknown && w.sides == unknownShape) {
		w.name = c.name
	}
	if w.form == absent {
		w.dialect = dialectOf(w.name, &w.facts)
	}
	return d
}

func (w *walker) argument(c *call) error {
	d, before := w.adopt(c), w.form == absent
	switch {
	case before && (w.Is('[') || w.Is('{') || w.Is('(') || w.atMagmaList()):
		return w.list()
	case before && d.scalar && (w.Kind().IsNumber() || w.atEntryCall() && !bytes.HasPrefix(w.Ahead(), []byte("Mod(["))):
		return w.onlyEntry()
	case w.Kind() == lex.Word:
		return w.wordArgument(c, d)
	case !w.Kind().IsNumber():
	case before && d.oneSize != noSizes && c.sizes < 2, !before && d.after == sides && c.sizes < 2:
		return w.size(c, before)
	case !before && d.after == modulus:
		text, err := w.phrase()
		return cmp.Or(err, w.nameModulus(text))
	}
	if before || w.atCloser() || w.Kind() == lex.End || w.Is('|') || !d.lenient && !w.Is('(') {
		return w.Unexpected(`")"`)
	}
	text, err := w.phrase()
	if err != nil || w.takeSides(text) {
		return err
	}
	return w.otherArgument(d, text)
}

// size takes a number of rows or of columns.
func (w *walker) size(c *call, before bool) error {
	n, err := w.Side([]string{"rows", "columns"}[c.sizes])
	switch c.sizes++; {
	case c.sizes == 2 && before:
		w.sides, w.oneSize = parse.Shape{Rows: w.oneSize, Cols: n}, parse.Unknown
	case before:
		w.oneSize = n
	case c.sizes == 1:
		w.sides.Rows = n
	default:
		w.sides.Cols = n
	}
	return err
}

// wordArgument takes an option, an inner call or a ring.
func (w *walker) wordArgument(c *call, d *dialect) error {
	word, before := string(w.Text()), w.form == absent
	if before && c.arguments == 0 && dialectOf(c.name, &facts{combined: true}).byColumn {
		if taken, err := w.takeRange(); taken {
			return err
		}
	}
	w.Next()
	switch w.skipSpace(); {
	case w.Is('='):
		w.Next()
		return w.option(c, word)
	case before && w.Is('(') && !modularRing().MatchString(word+string(w.Ahead())) && holdsList(word, w.Ahead()):
		return w.call(word)
	case before && word == "GF" && holdsList("", w.Ahead()):
		return w.call(word)
	}
	rest, err := w.phrase()
	if err != nil {
		return err
	}
	text := word + rest
	isRing, err := w.takeRing(text)
	switch {
	case err != nil, isRing:
		w.ring = w.ring || before
		return err
	case !before:
		return w.otherArgument(d, text)
	case c.arguments > 0 || d.oneSize == noSizes || rest != "":
		return w.Errorf("found %s, expected a known ring, sizes or a list of entries", parse.Quote(text))
	}
	w.ring, c.variable = true, true
	w.notef(w.Line(), "took the ring %s to be the one given with -p", parse.Quote(text))
	return nil
}

var listAhead = lazy.Compile(`^\(\s*(?:[A-Za-z][\w.]*\(\s*)*[\[{]`)

// holdsList reports whether a call, whose parenthesis opens ahead, may have the entries.
func holdsList(name string, ahead []byte) bool {
	return name == "c" || name == "Mat" || strings.EqualFold(name, "matrix") || listAhead().Match(ahead)
}

func (w *walker) otherArgument(d *dialect, text string) error {
	if d.lenient {
		return nil
	}
	return w.Errorf("found the argument %s, expected none that may change the entries: save the full matrix", parse.Quote(text))
}

// takeRing reports whether text names a ring, and checks its modulus.
func (w *walker) takeRing(text string) (bool, error) {
	match := modularRing().FindStringSubmatch(text)
	switch {
	case match == nil:
		return numberRing().MatchString(text), nil
	case match[2] != "": // GF(2, 8)
		return true, w.nameModulus(match[1] + "^" + match[2])
	}
	return true, w.nameModulus(match[1] + match[3])
}

var sidesPattern = lazy.Compile(`^(?:c?\((\d+)L?,(\d+)L?\)|(\d+):(\d+))$`)

// takeSides reports whether text is a pair of sides: (2, 3), c(2L, 3L), or R's 2:3.
func (w *walker) takeSides(text string) bool {
	match := sidesPattern().FindStringSubmatch(text)
	if match == nil {
		return false
	}
	s, ok := parse.ShapeOf(match[1]+match[3], match[2]+match[4])
	if ok = ok && (match[3] == "" || s.Rows-s.Cols == 1 || s.Cols-s.Rows == 1); ok {
		w.sides = s
	}
	return ok
}

// option takes the value after "name =".
func (w *walker) option(c *call, name string) error {
	name = strings.ToLower(name)
	if w.skipSpace(); w.form == absent && (name == "data" || name == "entries") {
		return w.argument(c)
	}
	text, err := w.phrase()
	if err != nil {
		return err
	}
	value := strings.Trim(strings.NewReplacer("[", "", "]", "", ",", "").Replace(strings.ToLower(text)), `'"`)
	understood := true
	switch name {
	case "order", "modulus", "characteristic": // NumPy's order is a letter
		if strings.IndexAny(value, "0123456789") == 0 {
			return w.nameModulus(text)
		}
	case "ring", "base_ring", "domain":
		understood, err = w.takeRing(text)
		w.ring = true
	case "nrow", "nrows", "nr":
		understood = takeSide(&w.sides.Rows, value) && (c.sizes == 0 || w.combined)
	case "ncol", "ncols", "nc":
		understood = takeSide(&w.sides.Cols, value) && (c.sizes == 0 || w.combined || name == "ncols")
	case "byrow":
		w.byRows = value == "true" || value == "t"
		understood = w.byRows || value == "false" || value == "f"
	case "dim", ".dim":
		understood = w.takeSides(text)
	default:
		values, matters := harmless[name]
		understood = !matters || slices.Contains(values, value) || name == "shape" && strings.HasPrefix(text, "(") && (w.takeSides(text) || strings.HasSuffix(text, ",)"))
	}
	if !understood {
		return w.Errorf("found the option %s, expected none that changes the entries: save the full matrix", parse.Quote(name+"="+value))
	}
	return err
}

func takeSide(side *int, text string) bool {
	n, err := strconv.ParseUint(strings.TrimSuffix(text, "l"), 10, 64)
	*side = int(min(n, tiles.MaxSide))
	return err == nil && n <= tiles.MaxSide
}
