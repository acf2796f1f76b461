package tiles

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

// ErrNotPrime is the error, wrapped, for a modulus that is not a prime.
var ErrNotPrime = errors.New("not prime")

var errNoField = errors.New("the field has no modulus: make it with NewField")

// Field is Z/pZ for a prime p below 2⁶⁴. Fields compare with ==. Its methods
// take and return residues in [0, p). The zero Field is no field.
type Field struct{ modulus modular.Modulus }

// NewField returns Z/pZ, or an error that wraps ErrNotPrime.
func NewField(p uint64) (Field, error) {
	// This is the Baillie–PSW test, which makes no mistake below 2⁶⁴.
	if !new(big.Int).SetUint64(p).ProbablyPrime(0) {
		return Field{}, fmt.Errorf("the modulus %d is %w", p, ErrNotPrime)
	}
	return Field{modular.New(p)}, nil
}

// Modulus returns p.
func (f Field) Modulus() uint64 { return f.modulus.P }

// Bits returns the size of a matrix entry: 1, 8, 16, 32 or 64.
func (f Field) Bits() int { return f.modulus.Bits() }

// Reduce returns x mod p for any x.
func (f Field) Reduce(x uint64) uint64 { return f.modulus.Reduce(x) }

// Add returns a + b.
func (f Field) Add(a, b uint64) uint64 { return f.modulus.Add(a, b) }

// Sub returns a − b.
func (f Field) Sub(a, b uint64) uint64 { return f.modulus.Sub(a, b) }

// Neg returns −a.
func (f Field) Neg(a uint64) uint64 { return f.modulus.Neg(a) }

// Mul returns a·b.
func (f Field) Mul(a, b uint64) uint64 { return f.modulus.Mul(a, b) }

// Inv returns a⁻¹, and 0 for 0.
func (f Field) Inv(a uint64) uint64 { return f.modulus.Inv(a) }

// String returns the field's name, such as "GF(1009)".
func (f Field) String() string { return fmt.Sprintf("GF(%d)", f.modulus.P) }
