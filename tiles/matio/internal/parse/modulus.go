package parse

import (
	"math/big"
	"strconv"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
)

// NameModulus takes a modulus that the file names. It becomes the field's, or
// must agree with the one that the caller or an earlier line gave.
func (r *Reading) NameModulus(text string, line int64) error {
	p, ok := evaluateModulus(text)
	origin := "given with -p"
	if r.modulusLine > 0 {
		origin = "on line " + strconv.FormatInt(r.modulusLine, 10)
	}
	if ok && r.HasRing() && (r.Ring.Rational && p == 0 || !r.Ring.Rational && p == r.Ring.Field.Modulus()) {
		r.fieldNamed = true
		return nil
	}
	field, err := tiles.NewField(p)
	var reason string
	if ok && err != nil {
		reason = ": " + strconv.FormatUint(p, 10) + " is not prime"
	}
	switch {
	case r.Ring.Rational && ok && err == nil:
		return ErrorAt(line, "found the modulus %s, expected none in a matrix over the rationals: "+
			"leave out -p to work modulo it, or convert the file to rows, with no -p, to take its entries as integers", Quote(text))
	case r.Ring.Rational:
		return ErrorAt(line, "found the modulus %s, expected none in a matrix over the rationals", Quote(text))
	case !r.HasRing() && ok && err == nil:
		r.Ring.Field, r.modulusLine, r.fieldNamed = field, line, true
		return nil
	case !r.HasRing():
		return ErrorAt(line, "found the modulus %s, expected a prime below 2^64%s", Quote(text), reason)
	case ok && text == strconv.FormatUint(p, 10):
		return ErrorAt(line, "found the modulus %d, expected %d as %s%s", p, r.Ring.Field.Modulus(), origin, reason)
	}
	return ErrorAt(line, "found the modulus %s, expected %d as %s%s", Quote(text), r.Ring.Field.Modulus(), origin, reason)
}

var powerPattern = lazy.Compile(`^(\d{1,20})(?:\^|\*\*)(\d{1,2})([-+]\d{1,20})?$`)

// evaluateModulus reads a number below 2⁶⁴, written out or as in 2^61-1.
func evaluateModulus(text string) (p uint64, ok bool) {
	match := powerPattern().FindStringSubmatch(text)
	if match == nil {
		p, err := strconv.ParseUint(text, 10, 64)
		return p, err == nil
	}
	var parts [3]big.Int
	for k, digits := range match[1:] {
		if digits != "" {
			parts[k].SetString(digits, 10)
		}
	}
	value := new(big.Int).Exp(&parts[0], &parts[1], nil)
	value.Add(value, &parts[2])
	return value.Uint64(), value.IsUint64()
}
