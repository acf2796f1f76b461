package matio_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// A printer spells a matrix as some system would.
type printer struct {
	name string
	// In the frame, M, N and P stand for the sides and the modulus, K for the number
	// of nonzeros, and @ for the rows.
	frame          string
	row            string // @ stands for the entries, and I for the row's number
	between, comma string
	entry          func(x uint64, field tiles.Field) string // nil for plain digits
	byColumns      bool
	listed         bool // a line "i j value" for each nonzero, from 1
	statesSizes    bool
	oneDigit       bool
}

func spelled(format string) func(uint64, tiles.Field) string {
	return func(x uint64, field tiles.Field) string {
		return strings.NewReplacer("@", fmt.Sprint(x), "P", fmt.Sprint(field.Modulus())).Replace(format)
	}
}

func dotted(x uint64, _ tiles.Field) string {
	if x == 0 {
		return "."
	}
	return fmt.Sprint(x)
}

// gapPower finds the logarithm by trial, to the least root whose powers give every unit.
func gapPower(x uint64, field tiles.Field) string {
	p := field.Modulus()
	for root := uint64(1); x != 0; root++ {
		powers := []uint64{1}
		for y := root; y != 1; y = field.Mul(y, root) {
			powers = append(powers, y)
		}
		if uint64(len(powers)) == p-1 {
			return fmt.Sprintf("Z(%d)^%d", p, slices.Index(powers, x))
		}
	}
	return fmt.Sprintf("0*Z(%d)", p)
}

var printers = []printer{
	{name: "Sage", frame: "@", row: "[@]", between: "\n", comma: " "},
	{name: "Sage's title", frame: "M x N dense matrix over Finite Field of size P\n@", row: "[@]", between: "\n", comma: " ", statesSizes: true},
	{name: "Sage's call", frame: "matrix(GF(P), M, N, [\n@\n])", row: "[@]", between: ",\n", comma: ", ", statesSizes: true},
	{name: "Sage's one size", frame: "matrix(M, [@])", row: "@", between: ", ", comma: ", "},
	{name: "Magma", frame: "Matrix(GF(P), M, N, \\[\n@\n])", row: "@", between: ",\n", comma: ", ", statesSizes: true},
	{name: "Magma's one size", frame: "X := Matrix(N, [ GF(P) | @ ]);", row: "@", between: ",\n", comma: ", "},
	{name: "Maple", frame: "Matrix(M, N, [@]):", row: "[@]", between: ",\n", comma: ","},
	{name: "FLINT", frame: "<M x N integer matrix mod P>\n@", row: "[@]", between: "\n", comma: " ", statesSizes: true},
	{name: "PARI", frame: "%1 = [@;]", row: "@", between: "; ", comma: ", ", entry: spelled("Mod(@, P)")},
	{name: "GAP", frame: "[ @ ]", row: "[ @ ]", between: ",\n  ", comma: ", ", entry: gapPower},
	{name: "GAP's Display", frame: "# rows\n@", row: " @", between: "\n", comma: " ", entry: dotted},
	{name: "Macaulay2", frame: "matrix {@}", row: "{@}", between: ", ", comma: ", "},
	{name: "Macaulay2's print", frame: "o1 = @\n\n  M  N\no1 : Matrix ZZ  <--- ZZ", row: "| @ |", between: "\n     ", comma: " "},
	{name: "SymPy", frame: "DomainMatrix([\n@\n], (M, N), GF(P))", row: "[@]", between: ",\n", comma: ", ", entry: spelled("@ mod P"), statesSizes: true},
	{name: "galois", frame: "GF([@], order=P)", row: "[@]", between: ",\n    ", comma: ", "},
	{name: "R", frame: "structure(c(\n@\n), dim = c(ML, NL))", row: "@", between: ",\n", comma: ", ", entry: spelled("@L"), byColumns: true, statesSizes: true},
	{name: "R's print", frame: "M x N sparse Matrix of class \"dgCMatrix\"\n@", row: "[I,] @", between: "\n", comma: " ", entry: dotted, statesSizes: true},
	{name: "MATLAB", frame: "A = [@];", row: "@", between: "\n", comma: " "},
	{name: "Julia", frame: "M×N Matrix{Rational{Int64}}:\n@", row: " @", between: "\n", comma: "  ", entry: spelled("@//1"), statesSizes: true},
	{name: "a chat", frame: "Here:\n```\n[@]\n```\nDone.", row: "[@]", between: ",\n", comma: ","},
	{name: "digits", frame: "M N\n@", row: "@", between: "\n", oneDigit: true, statesSizes: true},
	{name: "MeatAxe", frame: "matrix field=P rows=M cols=N\n@", row: "@", between: "\n", comma: " ", statesSizes: true},
	{name: "MeatAxe's old header", frame: "1 P M N\n@", row: "@", between: "\n", oneDigit: true, statesSizes: true},
	{name: "Normaliz", frame: "M\nN\n@", row: "@", between: "\n", comma: " ", statesSizes: true},
	{name: "Octave", frame: "# name: A\n# type: matrix\n# rows: M\n# columns: N\n@", row: " @", between: "\n", comma: " ", statesSizes: true},
	{name: "Octave's integers", frame: "# name: A\n# type: int64 matrix\n# ndims: 2\n M N\n@", row: "@", between: "\n", comma: "\n", byColumns: true, statesSizes: true},
	{name: "Octave's sparse", frame: "# name: A\n# type: sparse matrix\n# nnz: K\n# rows: M\n# columns: N\n@", listed: true, statesSizes: true},
	{name: "SparseRREF", frame: "M N Q\n@\n0 0 0", listed: true},
	{name: "Matrix Market", frame: coordinate + "rational general\nM N K\n@", listed: true, statesSizes: true},
}

// body returns the lines of the entries, and the number of nonzeros.
func (pr printer) body(a *tiles.Matrix) (lines []string, nonzeros int) {
	if pr.byColumns {
		a = a.Transpose()
	}
	for i := range a.Rows() {
		cells := make([]string, a.Cols())
		for j := range cells {
			if cells[j] = fmt.Sprint(a.At(i, j)); pr.entry != nil {
				cells[j] = pr.entry(a.At(i, j), a.Field())
			}
			if pr.listed && a.At(i, j) != 0 {
				lines = append(lines, fmt.Sprintln(i+1, j+1, cells[j]))
			}
		}
		if !pr.listed {
			lines = append(lines, strings.NewReplacer("@", strings.Join(cells, pr.comma), "I", fmt.Sprint(i+1)).Replace(pr.row))
		}
	}
	return lines, len(lines)
}

var placeholder = regexp.MustCompile(`\b[MNPK]L?\b|@`)

func (pr printer) text(a *tiles.Matrix, lines []string, nonzeros int) string {
	values := map[byte]string{'M': fmt.Sprint(a.Rows()), 'N': fmt.Sprint(a.Cols()), 'P': fmt.Sprint(a.Field().Modulus()),
		'K': fmt.Sprint(nonzeros), '@': strings.Join(lines, pr.between)}
	return placeholder.ReplaceAllStringFunc(pr.frame, func(name string) string { return values[name[0]] + name[1:] })
}

func TestEveryDialectReadsBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 13))
	for _, pr := range printers {
		for range 25 {
			primes := []uint64{2, 3, 7, 101}
			if pr.oneDigit {
				primes = primes[:3]
			}
			a := must(tiles.NewMatrix(gf(primes[rng.IntN(len(primes))]), 2+rng.IntN(6), 2+rng.IntN(6)))
			for k := range a.Rows() * a.Cols() {
				a.Set(k/a.Cols(), k%a.Cols(), rng.Uint64()*min(uint64(rng.IntN(4)), 1)+uint64(1-min(k, 1)))
			}
			lines, nonzeros := pr.body(a)
			text := pr.text(a, lines, nonzeros)
			got := read(pipe([]byte(text)), a.Field(), matio.WithChunkSize(1+rng.IntN(99)))
			if got.err != nil || !got.matrix.Equal(a) || got.warnings != "" {
				t.Fatalf("%s: got %v with %q, want %v from\n%s", pr.name, got, got.warnings, a, text)
			}
			if !pr.statesSizes || len(lines) == 0 {
				continue
			}
			k := rng.IntN(len(lines))
			text = pr.text(a, slices.Delete(lines, k, k+1), nonzeros)
			if got := read(strings.NewReader(text), a.Field()); got.err == nil {
				t.Fatalf("%s: with a line dropped, got %v from\n%s", pr.name, got, text)
			}
		}
	}
}
