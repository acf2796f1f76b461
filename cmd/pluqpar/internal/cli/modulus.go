package cli

import (
	"errors"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/pluqpar/pluqpar/tiles"
)

const addModulus = "add -p with a prime, such as -p 1009 or -p 2^31-1"

var (
	// The short exponents keep a mistyped power from filling memory.
	modulusSyntax = regexp.MustCompile(`^\d+(\^\d{1,3})?( *[-+*] *\d+(\^\d{1,3})?)*$`)
	modulusTerm   = regexp.MustCompile(`[-+]?[^-+]+`)
)

// parseField reads the value of -p.
func (f *Flags) parseField(text string) (tiles.Field, error) {
	if f.Rational = slices.Contains([]string{"Q", "q", "QQ", "0"}, strings.TrimSpace(text)); f.Rational {
		return tiles.Field{}, nil
	}
	return parseModulus(text)
}

// parseModulus reads a prime written in decimal, or as a sum of products of
// powers, such as 2^31-1 or 119*2^23+1.
func parseModulus(text string) (tiles.Field, error) {
	const longest = 200
	text = strings.ReplaceAll(strings.TrimSpace(text), "**", "^")
	if len(text) > longest || !modulusSyntax.MatchString(text) {
		return tiles.Field{}, errors.New("expected a prime below 2^64, in decimal or like 2^31-1, or Q for the rationals")
	}
	sum := new(big.Int)
	for _, term := range modulusTerm.FindAllString(strings.ReplaceAll(text, " ", ""), -1) {
		product := big.NewInt(1)
		if term[0] == '-' {
			product.Neg(product)
		}
		for power := range strings.SplitSeq(strings.TrimLeft(term, "+-"), "*") {
			product.Mul(product, evaluatePower(power))
		}
		sum.Add(sum, product)
	}
	if !sum.IsUint64() {
		return tiles.Field{}, errors.New("the modulus must be a prime from 2 to below 2^64")
	}
	return tiles.NewField(sum.Uint64())
}

// evaluatePower takes digits, with or without an exponent.
func evaluatePower(text string) *big.Int {
	baseDigits, exponentDigits, raised := strings.Cut(text, "^")
	base, _ := new(big.Int).SetString(baseDigits, 10)
	if !raised {
		return base
	}
	exponent, _ := new(big.Int).SetString(exponentDigits, 10)
	return base.Exp(base, exponent, nil)
}
