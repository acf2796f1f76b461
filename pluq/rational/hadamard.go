package rational

import (
	"math"
	"math/big"
	"slices"
)

// A norm sums the squares of a row or a column.
type norm struct {
	squares       float64 // of the small entries
	long, longest int     // how many others there are, and their greatest length
}

func (n *norm) addLong(x *big.Int) { n.long, n.longest = n.long+1, max(n.longest, x.BitLen()) }

// bits is at least log₂ of the Euclidean length, and at least 0.
func (n norm) bits() float64 {
	return float64(n.longest) + math.Log2(max(1, math.Ldexp(n.squares, -2*n.longest)+float64(n.long)))/2
}

// minorBits is above log₂|m| for every minor m of a, by Hadamard's inequality.
func minorBits(a *integers) float64 {
	rows, cols := make([]norm, a.rows()), make([]norm, a.cols)
	for i := range a.lines {
		l, sum := &a.lines[i], 0.0
		for k, x := range l.small {
			square := float64(x) * float64(x)
			sum += square
			cols[l.column(k)].squares += square
		}
		rows[i].squares = sum
		for k, x := range l.long {
			if x != nil {
				rows[i].addLong(x)
				cols[l.column(k)].addLong(x)
			}
		}
	}
	size := min(a.rows(), a.cols)
	const rounding = 1 + 1e-6 // sums of up to 2³¹ floats are nearer than that
	return min(sumOfLargest(rows, size), sumOfLargest(cols, size))*rounding + float64(size)*(rounding-1) + 0.01
}

func sumOfLargest(norms []norm, count int) (sum float64) {
	lengths := make([]float64, len(norms))
	for k, n := range norms {
		lengths[k] = n.bits()
	}
	slices.Sort(lengths)
	for _, length := range lengths[len(lengths)-count:] {
		sum += length
	}
	return sum
}
