package check

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pluqpar/pluqpar/tiles"
)

// The primes include both neighbours of each change of lanes.
var primes = []uint64{2, 3, 5, 251, 1009, 2897, 2903, 65521, 134217689, 134217757, 1<<32 - 5, 1<<64 - 59}

func inTwoBands(n int, body func(from, to int)) error {
	body(n/2, n)
	body(0, n/2)
	return nil
}

func matrix(t *testing.T, p uint64, rows, cols int) *tiles.Matrix {
	t.Helper()
	field, err := tiles.NewField(p)
	if err != nil {
		t.Fatal(err)
	}
	a, err := tiles.NewMatrix(field, rows, cols)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func TestRoundsBringTheChanceBelowTheBound(t *testing.T) {
	for p, want := range map[uint64]int{2: 65, 3: 41, 1009: 7, 65521: 5, 65537: 4, 1<<32 - 5: 3, 1<<64 - 59: 2} {
		if got := rounds(p); got != want {
			t.Errorf("%d rounds at p = %d, want %d", got, p, want)
		}
	}
}

// A lane that stayed zero, or copied another, would be a round that tests nothing.
func TestEveryLaneIsItsOwnRound(t *testing.T) {
	for _, p := range primes {
		l := lanesFor(p)
		width := 64 / l.count()
		if narrow, ok := l.(narrowLanes); ok {
			width = narrow.width
		}
		row, x := slices.Repeat([]uint64{p - 1}, run), make([]uint64, run)
		for j := range x {
			x[j] = l.random()
		}
		var largest uint64
		for lane := range l.count() {
			largest |= (p - 1) << (lane * width)
		}
		seen := [][]uint64{make([]uint64, run)}
		for lane := range l.count() {
			of := func(word uint64) uint64 { return word >> (lane * width) & (1<<width - 1) }
			for _, x := range [][]uint64{x, x[:7], slices.Repeat([]uint64{largest}, run)} {
				want := new(big.Int).SetUint64(p - 1)
				for _, word := range x {
					term := new(big.Int).SetUint64(of(word))
					want.Add(want, term.Mul(term, new(big.Int).SetUint64(p-1)))
				}
				if got := of(l.accumulate(largest, row[:len(x)], x)); got != want.Mod(want, new(big.Int).SetUint64(p)).Uint64() {
					t.Fatalf("p = %d: lane %d sums to %d, want %v", p, lane, got, want)
				}
			}
			values := make([]uint64, run)
			for j := range x {
				values[j] = of(x[j])
			}
			if slices.ContainsFunc(seen, func(other []uint64) bool { return slices.Equal(other, values) }) {
				t.Fatalf("p = %d: lane %d is zero or a copy", p, lane)
			}
			seen = append(seen, values)
		}
	}
}

func TestOneWrongEntryIsFoundInAnyRun(t *testing.T) {
	const rows, cols = 2*band + 3, 2*run + 5
	for _, p := range primes {
		random, a := rand.New(rand.NewPCG(p, 0)), matrix(t, p, rows, cols)
		for i := range rows {
			for j := i; j < cols; j++ {
				a.Set(i, j, random.Uint64())
			}
		}
		b := a.Clone()
		b.Set(rows-1, 0, 1) // below the diagonal, where Upper does not look
		if row, err := Product(inTwoBands, a, Dense{b, Upper}); row != -1 || err != nil {
			t.Fatalf("p = %d: a right product gives row %d, %v", p, row, err)
		}
		for _, at := range []Entry{{0, 0}, {band, run - 1}, {band + 1, run}, {rows - 1, cols - 1}} {
			b := a.Clone()
			b.Set(at.Row, at.Col, b.At(at.Row, at.Col)+1)
			if row, _ := Product(inTwoBands, a, Dense{b, Upper}); row != at.Row {
				t.Errorf("p = %d: a change at %v gives row %d", p, at, row)
			}
		}
	}
}

func TestStrayFindsTheFirstForbiddenEntry(t *testing.T) {
	const rows, cols = 6, 3 * run
	a, rowKeys, colKeys := matrix(t, 7, rows, cols), make([]int, rows), make([]int, cols)
	colKeys[2], colKeys[2*run+1], rowKeys[1] = 1, 1, 1
	for _, allowed := range []Entry{{0, run}, {0, 2 * run}, {2, 2}, {1, 2*run + 1}} {
		a.Set(allowed.Row, allowed.Col, 3)
	}
	if got, _ := (Dense{Matrix: a}).Stray(inTwoBands, rowKeys, colKeys); got != nil {
		t.Fatalf("%v is allowed", *got)
	}
	for _, want := range []Entry{{5, 2}, {2, 2*run + 1}} {
		a.Set(want.Row, want.Col, 1)
		if got, _ := (Dense{Matrix: a}).Stray(inTwoBands, rowKeys, colKeys); got == nil || *got != want {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestPackedBitsMultiplyAsTheirEntriesDo(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, shape := range [][2]int{{leastPackedSide, 64}, {70, 17}, {2*bandRows + 30, 131}, {75, bandCols + 65}} {
		rows, cols := shape[0], shape[1]
		frame, x := matrix(t, 2, rows, cols+40), make(vectors, 2).zeros(cols)
		for j := range frame.Cols() {
			for i := range rows {
				frame.Set(i, j, random.Uint64())
			}
			x[0][j%cols], x[1][j%cols] = random.Uint64(), random.Uint64()
		}
		a := frame.View(0, 7, rows, cols)
		for _, part := range []Part{Whole, UnitLower, Upper} {
			want := x.zeros(rows)
			for i := range rows {
				for j := range cols {
					if part == UnitLower && j == i || a.At(i, j) == 1 && (part == Whole || (part == Upper) == (j >= i)) {
						want[0][i], want[1][i] = want[0][i]^x[0][j], want[1][i]^x[1][j]
					}
				}
			}
			if got, err := (Dense{a, part}).times(inTwoBands, bitLanes{}, x); err != nil || !slices.EqualFunc(got, want, slices.Equal) {
				t.Errorf("part %d of a %d×%d matrix gives a wrong product, or %v", part, rows, cols, err)
			}
		}
	}
}
