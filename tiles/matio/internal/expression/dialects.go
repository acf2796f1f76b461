package expression

import "github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"

// A dialect is what the name of a call says about its arguments.
type dialect struct {
	name     lazy.Pattern
	needs    func(*facts) bool // nil if the name is enough
	oneSize  sizeRule          // what one number before the entries is
	after    numberRule        // and what numbers after them are
	padded   bool              // missing entries are zeros
	scalar   bool              // one entry is a whole matrix
	byColumn bool              // a flat list fills columns
	lenient  bool              // other arguments cannot change the entries
}

type sizeRule int

const (
	noSizes sizeRule = iota
	bothSides
	rowCount
	rowsOrColumns // Sage counts the rows, and Magma the columns
)

type numberRule int

const (
	noNumbers numberRule = iota
	sides
	modulus
)

var (
	sage  = &dialect{name: called(`matrix|vector`), oneSize: rowCount}
	maple = &dialect{name: called(`(?i)matrix`), oneSize: bothSides, padded: true} // and SymPy
	// plain is a list with no call around it.
	plain = &dialect{}
	// unknown is a function that may do anything.
	unknown = &dialect{lenient: true}
)

// dialects are tried in order.
var dialects = []*dialect{
	// R
	{name: called(`matrix|structure|array|c`), needs: func(f *facts) bool { return f.combined }, after: sides, byColumn: true},
	// Sage, Macaulay2 and Nemo
	sage,
	// Magma, GAP, and Sage's other name
	{name: called(`(?:Immutable)?Matrix|Vector`), needs: func(f *facts) bool { return f.ring || f.magma }, oneSize: rowsOrColumns},
	maple,
	// SymPy
	{name: called(`(?:\w+\.)Matrix|(?:\w+\.)?(?:Immutable|Mutable)?(?:Dense|Sparse)?Matrix|DomainMatrix`), oneSize: bothSides},
	// PARI
	{name: called(`Mat`), scalar: true},
	{name: called(`Mod`), after: modulus},
	// galois, and any field that is named for its size
	{name: galoisName, lenient: true},
	// NumPy and its kin, MATLAB's types, Julia, Mathematica and Maple
	{name: called(`(?i)(?:\w+\.)*(?:(?:as)?(?:array|matrix|tensor)|mat|(?:cs[rc]|coo)_(?:matrix|array)|DataFrame|vector|` +
		`u?int\d+|single|double|logical|sparse|full|sym|(?:fmp[zq]|nmod)_mat)`), lenient: true},
}

var galoisName = called(`(?:\w+\.)?GF(\d*)`)

func called(names string) lazy.Pattern { return lazy.Compile(`^(?:` + names + `)$`) }

// dialectOf returns the dialect of a call, as far as its arguments have shown it.
func dialectOf(name string, f *facts) *dialect {
	for _, d := range dialects {
		if d.name().MatchString(name) && (d.needs == nil || d.needs(f)) {
			return d
		}
	}
	return unknown
}

// The rings that a call may name. The first group is the modulus.
var (
	modularRing = lazy.Compile(`^(?:(?:\w+\.)?(?:GF|FF|FiniteField|GaloisField|Zmod|ZmodnZ|ZmodpZ|Integers|IntegerRing|IntegerModRing|ResidueClassRing)` +
		`\((?:order=)?([^,()]+)(?:,(\d+)[,)])?|ZZ/(\d+)$)`)
	numberRing = called(`ZZ|QQ|RR|RDF|SR|Integers|Rationals|(?:Integers|IntegerRing|Rationals|RationalField)\(\)`)
)

// harmless lists, for each option that can change the entries, the values that do not.
var harmless = map[string][]string{
	"shape":     {"", "rectangular"},
	"scan":      {"rectangular", "rows", "rectangularrows"},
	"fill":      {"0"},
	"transpose": {"false"},
}

// The calls that an entry may be.
var (
	residueCall  = called(`Mod|mod|Zmod[np]ZObj`)                                      // (value, modulus)
	fractionCall = called(`(?:\w+\.)?(?:Fraction|Rational|mpq|MPQ|QQ)`)                // (numerator, denominator)
	integerCall  = called(`(?:\w+\.)?(?:Integer|mpz|ZZ|big|u?int\d+|float\d+|bool_?)`) // (value)
	namedResidue = called(`(?:Symmetric)?ModularIntegerMod(\d+)`)                      // (value), in SymPy
	rootPower    = called(`(?:([-+]?\d+)\*|(-))?Z`)                                    // (p)^k, in GAP
)
