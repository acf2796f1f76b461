// Package check tests products and patterns of zeros in time proportional to
// the entries. It only reads the matrices, and has arithmetic of its own,
// so a fault in a kernel of the elimination cannot hide itself here.
package check

import "github.com/pluqpar/pluqpar/tiles"

// band is how many rows use a run of the vectors while it is in the cache.
const band = 16

// Loop calls body on ranges that together are [0, n), perhaps concurrently.
type Loop func(n int, body func(from, to int)) error

// Factor is a [Dense] or a [Ones].
type Factor interface {
	times(loop Loop, l lanes, x vectors) (vectors, error)
}

// vectors holds the column vectors of all rounds: each slice is one entry a
// word, and as many rounds as the word has lanes.
type vectors [][]uint64

func (x vectors) zeros(length int) vectors {
	y := make(vectors, len(x))
	for w := range y {
		y[w] = make([]uint64, length)
	}
	return y
}

// Product returns a row in which a differs from the product of the factors,
// whose shapes must fit, or −1. It is Freivalds' test, on vectors that are new
// at each call: a row is always right, and −1 is wrong with chance below 2⁻⁶⁴.
func Product(loop Loop, a *tiles.Matrix, factors ...Factor) (row int, err error) {
	p := a.Field().Modulus()
	l := lanesFor(p)
	x := make(vectors, (rounds(p)+l.count()-1)/l.count()).zeros(a.Cols())
	for _, words := range x {
		for j := range words {
			words[j] = l.random()
		}
	}
	want, err := Dense{Matrix: a}.times(loop, l, x)
	for k := len(factors) - 1; k >= 0 && err == nil; k-- {
		x, err = factors[k].times(loop, l, x)
	}
	if err != nil {
		return 0, err
	}
	for i := range a.Rows() {
		for w := range x {
			if x[w][i] != want[w][i] {
				return i, nil
			}
		}
	}
	return -1, nil
}

// Ones is the matrix whose row i has a one in column Ones[i], or is zero if
// that is negative.
type Ones []int

func (o Ones) times(_ Loop, _ lanes, x vectors) (vectors, error) { //nolint:unparam // Factor asks for the error
	y := x.zeros(len(o))
	for w := range x {
		for i, j := range o {
			if j >= 0 {
				y[w][i] = x[w][j]
			}
		}
	}
	return y, nil
}

// Part says which entries of a matrix count. The others are not read.
type Part int

// The parts.
const (
	Whole     Part = iota
	UnitLower      // below the diagonal, with ones taken to be on it
	Upper          // from the diagonal up
)

// Dense is a part of a matrix.
type Dense struct {
	*tiles.Matrix
	Part Part
}

// extent returns the columns that count in row i.
func (d Dense) extent(i int) (from, to int) {
	switch d.Part {
	case UnitLower:
		return 0, min(i, d.Cols())
	case Upper:
		return i, d.Cols()
	}
	return 0, d.Cols()
}

// within is extent for the run that starts at column first.
func (d Dense) within(i, first int) (from, to int) {
	from, to = d.extent(i)
	return max(from, first), first + min(run, to-first)
}

// read returns those stored entries of row i that lie in the run that starts at
// column first, and the column of the first of them.
func (d Dense) read(i, first int, buffer *[run]uint64) (entries []uint64, column int) {
	first, end := d.within(i, first)
	if first >= end {
		return nil, 0
	}
	d.ReadRow(i, first, buffer[:end-first])
	return buffer[:end-first], first
}

func (d Dense) times(loop Loop, l lanes, x vectors) (vectors, error) {
	y := x.zeros(d.Rows())
	if d.Part == UnitLower {
		for w := range y {
			copy(y[w], x[w])
		}
	}
	if d.Field().Modulus() == 2 && min(d.Rows(), d.Cols()) >= leastPackedSide {
		return y, d.addBits(loop, y, x)
	}
	return y, loop(d.Rows(), func(from, to int) {
		var buffer [run]uint64
		for top := from; top < to; top += band {
			for first := 0; first < d.Cols(); first += run {
				for i := top; i < min(top+band, to); i++ {
					entries, column := d.read(i, first, &buffer)
					for w := 0; w < len(x) && len(entries) > 0; w++ {
						y[w][i] = l.accumulate(y[w][i], entries, x[w][column:])
					}
				}
			}
		}
	})
}
