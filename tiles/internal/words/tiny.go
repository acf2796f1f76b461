package words

import (
	"math/bits"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/kernel"
)

// EliminateTiny divides nothing, and moves no row. The pivot of a column is its first
// nonzero, and every row becomes pivot·row − row[column]·pivotRow, which clears the
// pivot's own. So all matrices take the same steps, and can share a vector.
func (ar *arithmetic[T]) EliminateTiny(s *block.Scratch, b block.Batch) {
	defer s.Release(s.Mark())
	switch floats := ar.kernel.Floats; {
	case floats == nil:
		ar.eliminateSingly(s, b)
	case floats.Lane == 4:
		eliminateInLanes[T, float32](ar, s, b)
	default:
		eliminateInLanes[T, float64](ar, s, b)
	}
}

// pivot is that of one column.
type pivot struct {
	value uint64 // zero for none
	row   int
}

func eliminateInLanes[T entry, F float32 | float64](ar *arithmetic[T], s *block.Scratch, b block.Batch) {
	lanes, size := kernel.FloatVector/int(unsafe.Sizeof(F(0))), b.M*b.N
	memory := block.Take[byte](s, (size+b.M+2*b.N+1)*kernel.FloatVector)
	all := entries[F](&memory[0], 0, (size+b.M+2*b.N+1)*lanes)
	work, masks, results := all[:size*lanes], all[size*lanes:], all[(size+b.M)*lanes:]
	pivots := make([]pivot, b.N)
	for first := 0; first < len(b.Ranks); first += lanes {
		count := min(lanes, len(b.Ranks)-first)
		for lane := 0; lane < lanes; lane += 4 { // spare lanes repeat the last matrix
			matrix := func(k int) []T { return row[T](&b.Block, first+min(lane+k, count-1)) }
			interleave(&work[lane], matrix(0), matrix(1), matrix(2), matrix(3))
		}
		ar.kernel.Floats.Tiny(address(&work[0]), address(&masks[0]), address(&results[0]), b.M, b.N)
		for lane := range count {
			rank := int(results[2*b.N*lanes+lane])
			if b.Ranks[first+lane] = rank; b.Determinants == nil {
				continue
			}
			for j := range pivots {
				value := int64(results[2*j*lanes+lane])
				pivots[j] = pivot{uint64(value) + ar.modulus.P&uint64(value>>63), int(results[(2*j+1)*lanes+lane])}
			}
			b.Determinants[first+lane] = ar.determinant(pivots)
		}
	}
}

// interleave writes four matrices to four lanes of successive vectors.
func interleave[T entry, F float32 | float64](lanes *F, w, x, y, z []T) {
	x, y, z = x[:len(w)], y[:len(w)], z[:len(w)]
	for k := range w {
		to := (*[4]F)(unsafe.Add(unsafe.Pointer(lanes), k*kernel.FloatVector))
		to[0], to[1], to[2], to[3] = F(int64(w[k])), F(int64(x[k])), F(int64(y[k])), F(int64(z[k]))
	}
}

// eliminateSingly uses Montgomery's product, so that it eliminates the matrix over 2⁶⁴.
func (ar *arithmetic[T]) eliminateSingly(s *block.Scratch, b block.Batch) {
	m, scale := ar.modulus, uint64(1)
	for range b.N {
		scale = m.Mul(scale, m.Reduce(-m.P))
	}
	work, pivots := block.Take[uint64](s, b.M*b.N), make([]pivot, b.N)
	rows := block.Take[int32](s, b.M)
	for k := range b.Ranks {
		ar.ReadRow(b.Block, k, 0, work)
		for i := range rows {
			rows[i] = int32(i)
		}
		open := rows
		for j := range pivots {
			at := 0
			for at < len(open) && work[int(open[at])*b.N+j] == 0 {
				at++
			}
			if pivots[j].value = 0; at == len(open) {
				continue
			}
			i := int(open[at])
			pivotRow := work[i*b.N:][j:b.N]
			pivots[j], open = pivot{m.Montgomery(0, pivotRow[0]), i}, without(open, at)
			for _, other := range open {
				crossOut(work[int(other)*b.N+j:], pivotRow, m.P, m.Inverse)
			}
		}
		if b.Ranks[k] = b.M - len(open); b.Determinants != nil {
			b.Determinants[k] = m.Mul(scale, ar.determinant(pivots))
		}
	}
}

// crossOut sets row to (pivotRow[0]·row − row[0]·pivotRow)/2⁶⁴, but for its first entry.
func crossOut(row, pivotRow []uint64, p, inverse uint64) {
	pivot, weight := pivotRow[0], row[0]
	for j := 1; j < len(pivotRow); j++ {
		high, low := bits.Mul64(pivot, row[j])
		otherHigh, otherLow := bits.Mul64(weight, pivotRow[j])
		low, borrow := bits.Sub64(low, otherLow, 0)
		high, borrow = bits.Sub64(high, otherHigh, borrow)
		excess, _ := bits.Mul64(low*inverse, p)
		high, borrow = bits.Sub64(high+p&-borrow, excess, 0)
		row[j] = high + p&-borrow
	}
}

// determinant undoes the scaling: each pivot has multiplied every row that came after it.
func (ar *arithmetic[T]) determinant(pivots []pivot) uint64 {
	m := ar.modulus
	product, scaling, inversions := uint64(1), uint64(1), 0
	var taken uint64
	for j, p := range pivots {
		if p.value == 0 {
			return 0
		}
		if j > 0 {
			scaling = m.Mul(scaling, product)
		}
		product = m.Mul(product, p.value)
		inversions += bits.OnesCount64(taken >> p.row)
		taken |= 1 << p.row
	}
	if inversions%2 == 1 {
		product = m.Neg(product)
	}
	return m.Mul(product, ar.invert(scaling))
}
