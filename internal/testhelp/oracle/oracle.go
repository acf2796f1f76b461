// Package oracle is textbook linear algebra for tests. It uses a tiles.Matrix
// only to hold entries, and has its own arithmetic.
package oracle

import (
	"math/bits"

	"github.com/pluqpar/pluqpar/tiles"
)

// modulus is a prime.
type modulus uint64

// mulAdd returns c + a·b.
func (p modulus) mulAdd(c, a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	low, carry := bits.Add64(low, c, 0)
	return bits.Rem64(high+carry, low, uint64(p))
}

// inverse is Fermat's a^(p−2).
func (p modulus) inverse(a uint64) uint64 {
	result := uint64(1)
	for e := uint64(p) - 2; e > 0; e, a = e/2, p.mulAdd(0, a, a) {
		if e%2 == 1 {
			result = p.mulAdd(0, result, a)
		}
	}
	return result
}

// addRow adds factor·y to x.
func (p modulus) addRow(x, y []uint64, factor uint64) {
	for j := 0; j < len(x) && factor != 0; j++ {
		x[j] = p.mulAdd(x[j], factor, y[j])
	}
}

func entries(a *tiles.Matrix) (modulus, [][]uint64) {
	rows := make([][]uint64, a.Rows())
	for i := range rows {
		rows[i] = make([]uint64, a.Cols())
		a.ReadRow(i, 0, rows[i])
	}
	return modulus(a.Field().Modulus()), rows
}

func matrix(f tiles.Field, rows [][]uint64, cols int) *tiles.Matrix {
	a, err := tiles.NewMatrix(f, len(rows), cols)
	if err != nil {
		panic(err)
	}
	for i, row := range rows {
		a.WriteRow(i, 0, row)
	}
	return a
}

// Product returns the product of the factors.
func Product(a *tiles.Matrix, others ...*tiles.Matrix) *tiles.Matrix {
	for _, b := range others {
		if a.Cols() != b.Rows() {
			panic("oracle: the shapes of a product do not fit")
		}
		p, left := entries(a)
		_, right := entries(b)
		for i, weights := range left {
			left[i] = make([]uint64, b.Cols())
			for k, weight := range weights {
				p.addRow(left[i], right[k], weight)
			}
		}
		a = matrix(a.Field(), left, b.Cols())
	}
	return a
}

// gaussJordan reduces the rows. If they are a regular square, det is its determinant.
func (p modulus) gaussJordan(rows [][]uint64, cols int) (profile []int, det uint64) {
	profile, det = []int{}, 1
	for j := range cols {
		r := len(profile)
		i := r
		for i < len(rows) && rows[i][j] == 0 {
			i++
		}
		if i == len(rows) {
			continue
		}
		if i != r {
			rows[i], rows[r], det = rows[r], rows[i], uint64(p)-det
		}
		det = p.mulAdd(0, det, rows[r][j])
		p.addRow(rows[r], rows[r], p.inverse(rows[r][j])-1)
		for i, row := range rows {
			if i != r && row[j] != 0 {
				p.addRow(row[j:], rows[r][j:], uint64(p)-row[j])
			}
		}
		profile = append(profile, j)
	}
	return profile, det
}

// ReducedEchelon returns the reduced row echelon form.
func ReducedEchelon(a *tiles.Matrix) *tiles.Matrix {
	p, rows := entries(a)
	p.gaussJordan(rows, a.Cols())
	return matrix(a.Field(), rows, a.Cols())
}

// Rank returns the rank.
func Rank(a *tiles.Matrix) int {
	p, rows := entries(a)
	profile, _ := p.gaussJordan(rows, a.Cols())
	return len(profile)
}

// Determinant returns the determinant of a square matrix.
func Determinant(a *tiles.Matrix) uint64 {
	p, rows := entries(a)
	if profile, det := p.gaussJordan(rows, a.Cols()); len(profile) == a.Cols() {
		return det
	}
	return 0
}

// Pivots returns the places (i, j), by row, where the ranks of the leading
// blocks have r(i+1, j+1) − r(i, j+1) − r(i+1, j) + r(i, j) = 1.
func Pivots(a *tiles.Matrix) (pivots [][2]int) {
	p, rows := entries(a)
	above := make([]int, a.Cols()+1)
	for i := range rows {
		// Row operations within the leading rows keep the ranks of their leading columns.
		profile, _ := p.gaussJordan(rows[:i+1], a.Cols())
		r := make([]int, a.Cols()+1)
		for j := range a.Cols() {
			if r[j+1] = r[j]; r[j] < len(profile) && profile[r[j]] == j {
				r[j+1]++
			}
			if r[j+1]-above[j+1]-r[j]+above[j] == 1 {
				pivots = append(pivots, [2]int{i, j})
			}
		}
		above = r
	}
	return pivots
}
