package expression

import (
	"cmp"
	"strconv"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
)

// R has two more ways to spell a flat list.
var (
	rangePattern  = lazy.Compile(`^(\d{1,6}):(\d{1,6})$`)
	vectorPattern = lazy.Compile(`^\[1\] +[-\d]`)
)

// takeRange takes 1:6, if the current word is such a range.
func (w *walker) takeRange() (taken bool, err error) {
	ends := rangePattern().FindSubmatch(w.Text())
	if ends == nil {
		return false, nil
	}
	from, _ := strconv.ParseInt(string(ends[1]), 10, 64)
	to, _ := strconv.ParseInt(string(ends[2]), 10, 64)
	w.form, w.combined = flat, true
	step := int64(cmp.Or(cmp.Compare(to, from), 1))
	for x := from; x != to+step && err == nil; x += step {
		w.one[0] = uint64(x)
		err = w.add(w.one[:])
	}
	if w.Next(); err != nil {
		return true, err
	}
	return true, w.endRow()
}

// printedVector takes lines such as "[1] 5 4", which each start with the place of their first entry.
func (w *walker) printedVector() error {
	for w.form = flat; w.Is('['); w.skipSpace() {
		if w.Next(); w.Kind() != lex.Natural || w.Value() != uint64(w.length)+1 {
			return w.Unexpected("the label [%d] of the next entry", w.length+1)
		}
		w.Next()
		err := w.expect(']')
		for err == nil && !w.Kind().EndsLine() {
			err = w.run(lex.Blank)
		}
		if err != nil {
			return err
		}
	}
	return w.endRow()
}
