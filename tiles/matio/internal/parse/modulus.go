package parse

import (
	"strconv"

	"github.com/pluqpar/pluqpar/tiles"
)

// NameModulus takes a modulus that the file names. It becomes the field's, or
// must agree with the one that the caller or an earlier line gave.
func (r *Reading) NameModulus(text string, line int64) error {
	p, err := strconv.ParseUint(text, 10, 64)
	origin := "given with -p"
	if r.modulusLine > 0 {
		origin = "on line " + strconv.FormatInt(r.modulusLine, 10)
	}
	switch {
	case r.Ring.Rational && text != "0":
		return ErrorAt(line, "found the modulus %s, expected none in a matrix over the rationals: leave out -p to use it", Quote(text))
	case r.Ring.Rational:
	case !r.HasRing():
		field, notPrime := tiles.NewField(p)
		if err != nil || notPrime != nil {
			return ErrorAt(line, "found the modulus %s, expected a prime below 2^64", Quote(text))
		}
		r.Ring.Field, r.modulusLine = field, line
	case err != nil:
		return ErrorAt(line, "found the modulus %s, expected %d as %s", Quote(text), r.Ring.Field.Modulus(), origin)
	case p != r.Ring.Field.Modulus():
		return ErrorAt(line, "found the modulus %d, expected %d as %s", p, r.Ring.Field.Modulus(), origin)
	}
	return nil
}
