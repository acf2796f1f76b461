package emit

import (
	"math/big"
	"strconv"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
)

// A Run is the entries of a line from the First on.
type Run struct {
	Line, First int
	EndsLine    bool
	Words       []uint64

	rats    []*big.Rat // beside Words
	speller *speller   // nil mod p
}

// Append spells each entry, with the separator after it.
func (r Run) Append(text []byte, separator byte) []byte {
	if r.speller == nil {
		return number.Append(text, r.Words, separator)
	}
	for k, word := range r.Words {
		text = append(r.speller.append(text, word, r.rats[k]), separator)
	}
	return text
}

// AppendJSON spells each entry as a JSON value, with a comma after it.
func (r Run) AppendJSON(text []byte) []byte {
	if r.speller == nil {
		return number.Append(text, r.Words, ',')
	}
	for k, word := range r.Words {
		text = append(r.speller.append(append(text, '"'), word, r.rats[k]), '"', ',')
	}
	return text
}

// A speller writes rationals. The entries of an answer share a few long
// denominators, so it keeps the digits of the latest.
type speller struct {
	latest [16]struct {
		value  *big.Int
		digits []byte
	}
	next    int
	decimal number.Decimal
}

func (s *speller) append(text []byte, word uint64, x *big.Rat) []byte {
	if x == nil {
		return strconv.AppendInt(text, int64(word), 10)
	}
	if text = s.decimal.Append(text, x.Num()); x.IsInt() {
		return text
	}
	text = append(text, '/')
	for _, known := range &s.latest {
		if known.value != nil && known.value.Cmp(x.Denom()) == 0 {
			return append(text, known.digits...)
		}
	}
	slot := &s.latest[s.next]
	s.next = (s.next + 1) % len(s.latest)
	slot.value, slot.digits = x.Denom(), s.decimal.Append(slot.digits[:0], x.Denom())
	return append(text, slot.digits...)
}

// weight is about the words of an entry, by which batches are kept to one size.
func weight(x *big.Rat) int {
	if x == nil {
		return 1
	}
	return 4 * (1 + len(x.Num().Bits()) + len(x.Denom().Bits()))
}
