package expression

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// run takes the next entry, and before it any numbers that the given separator parts.
func (w *walker) run(separator lex.Kind) error {
	if separator != lex.Semicolon {
		if err := w.add(w.Run(separator)); err != nil {
			return err
		}
	}
	if w.chosen != nil && int64(w.length) == w.chosen.room {
		return w.full()
	}
	value, err := w.entry()
	if err != nil {
		return err
	}
	w.one[0] = value
	return w.add(w.one[:])
}

// onlyEntry takes the argument of PARI's Mat(5).
func (w *walker) onlyEntry() error {
	w.form = rows
	if err := w.run(lex.Semicolon); err != nil {
		return err
	}
	return w.endRow()
}

// entry takes a number, or what a system prints for one.
func (w *walker) entry() (value uint64, err error) {
	if !w.Kind().IsNumber() {
		return w.spelledEntry()
	}
	value = w.Value()
	if w.Next(); !w.atWord("mod") { // SymPy's "1 mod 7"
		return value, nil
	}
	if w.Next(); w.Kind() != lex.Natural {
		return 0, w.Unexpected("a modulus")
	}
	err = w.nameModulus(string(w.Text()))
	w.Next()
	return value, err
}

// The kinds of call that an entry may be.
type entryKind int

const (
	notEntry entryKind = iota
	residue
	fraction
	integer
	power
)

// An entryCall is what the name of a call says of the entry that it makes.
type entryCall struct {
	kind    entryKind
	modulus string // if the name has one
	factor  string // before GAP's Z
}

func entryCallOf(name string) entryCall {
	if match := namedResidue().FindStringSubmatch(name); match != nil {
		return entryCall{kind: integer, modulus: match[1]}
	}
	switch match := rootPower().FindStringSubmatch(name); {
	case match != nil && match[2] != "":
		return entryCall{kind: power, factor: "-1"}
	case match != nil:
		return entryCall{kind: power, factor: match[1]}
	case residueCall().MatchString(name):
		return entryCall{kind: residue}
	case fractionCall().MatchString(name):
		return entryCall{kind: fraction}
	case integerCall().MatchString(name):
		return entryCall{kind: integer}
	}
	return entryCall{}
}

// entryCall looks at the current word. The patterns are slow, and a file uses few names.
func (w *walker) entryCall() entryCall {
	const mostNames = 64
	c, known := w.entryCalls[string(w.Text())]
	if !known {
		if c = entryCallOf(string(w.Text())); len(w.entryCalls) < mostNames && c.kind != notEntry {
			w.entryCalls[string(w.Text())] = c
		}
	}
	return c
}

func (w *walker) atEntryCall() bool { return w.Kind() == lex.Word && w.entryCall().kind != notEntry }

func (w *walker) spelledEntry() (value uint64, err error) {
	if w.Kind() != lex.Word {
		return 0, w.NotEntry()
	}
	if first := w.Text()[0]; first <= '9' && !bytes.HasSuffix(w.Text(), []byte("Z")) {
		text, err := w.digits()
		if err != nil {
			return 0, err
		}
		return w.number(text)
	}
	c := w.entryCall()
	if c.kind == notEntry {
		return 0, w.NotEntry()
	}
	w.Next()
	first, second, err := w.entryArguments(c.kind)
	switch {
	case err != nil:
		return 0, err
	case c.kind == power:
		return w.powerOfRoot(c.factor, string(first))
	case c.kind == residue:
		c.modulus = string(second)
	case second != nil:
		first = append(append(first, '/'), second...)
	}
	if c.modulus != "" {
		if err := w.nameModulus(c.modulus); err != nil {
			return 0, err
		}
	}
	return w.number(first)
}

// entryArguments takes one or two numbers in parentheses.
func (w *walker) entryArguments(kind entryKind) (first, second []byte, err error) {
	if err := w.expect('('); err != nil {
		return nil, nil, err
	}
	if first, err = w.digits(); err != nil {
		return nil, nil, err
	}
	if w.skipSpace(); kind == residue || kind == fraction && w.Kind() == lex.Comma {
		w.SkipGaps()
		if second, err = w.digits(); err != nil {
			return nil, nil, err
		}
	}
	return first, second, w.expect(')')
}

// digits takes the text of a number: without the L of R and Python 2, and joined
// where GAP breaks it with a backslash.
func (w *walker) digits() (text []byte, err error) {
	for more := true; more; w.Next() {
		if w.skipSpace(); w.Kind() != lex.Word && !w.Kind().IsNumber() || w.atWord("...") {
			return nil, w.NotEntry()
		}
		if text, more = bytes.CutSuffix(append(text, w.Text()...), []byte(`\`)); len(text) > number.MaxDigits {
			return nil, w.Errorf("found %s, %w", parse.Quote(text), number.ErrTooLong)
		}
	}
	return bytes.TrimSuffix(text, []byte("L")), nil
}

func (w *walker) number(text []byte) (uint64, error) {
	value, err := w.Words.Parse(text)
	if err != nil {
		return 0, w.Errorf("found %s, %w", parse.Quote(text), err)
	}
	return value.Residue, nil
}

// powerOfRoot takes the exponent after GAP's Z(p), which is the least primitive root.
func (w *walker) powerOfRoot(factor, modulus string) (uint64, error) {
	if err := w.nameModulus(modulus); err != nil {
		return 0, err
	}
	field, exponent := w.Ring.Field, int64(1)
	if w.Ring.Rational || field.Modulus() > 1<<40 {
		return 0, w.Errorf("found Z(%s), expected a prime below 2^40 there: write the entries as integers", modulus)
	}
	if text, ok := strings.CutPrefix(string(w.Text()), "^"); ok && w.Kind() == lex.Word {
		var err error
		if exponent, err = strconv.ParseInt(text, 10, 64); err != nil {
			return 0, w.Unexpected("an integer exponent")
		}
		w.Next()
	}
	if w.root == 0 {
		w.root = leastPrimitiveRoot(field)
	}
	order := int64(field.Modulus() - 1)
	value := number.Power(w.root, uint64((exponent%order+order)%order), field)
	if factor == "" {
		return value, nil
	}
	multiple, err := w.number([]byte(factor))
	return field.Mul(field.Reduce(multiple), value), err
}

func leastPrimitiveRoot(field tiles.Field) uint64 {
	order := field.Modulus() - 1
	var primes []uint64
	rest := order
	for q := uint64(2); q*q <= rest; q++ {
		if rest%q == 0 {
			primes = append(primes, q)
		}
		for rest%q == 0 {
			rest /= q
		}
	}
	if rest > 1 {
		primes = append(primes, rest)
	}
	root := uint64(1)
	for slices.ContainsFunc(primes, func(q uint64) bool { return number.Power(root, order/q, field) == 1 }) {
		root++
	}
	return root
}
