package check

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
)

// run is the most terms that are summed before a reduction.
const run = 512

// lanes is arithmetic on words that each hold several residues, one for each
// round of the test, so that one multiplication serves several rounds.
type lanes interface {
	// count returns the residues in a word.
	count() int
	// random returns a word of independent uniform residues.
	random() uint64
	// accumulate returns sum + Σ row[j]·x[j], lane by lane. The row holds at
	// most run plain residues.
	accumulate(sum uint64, row, x []uint64) uint64
}

func lanesFor(p uint64) lanes {
	switch {
	case p == 2:
		return bitLanes{}
	case p < 1<<27: // run·p² fits a word
		return narrowLanes{p, bits.Len64(run*(p-1)*(p-1) + p - 1)}
	}
	return wideLane{p}
}

// rounds returns the least k with pᵏ > 2⁶⁴. A nonzero matrix sends a uniform
// vector to zero with chance at most 1/p, so k rounds all miss with less than 2⁻⁶⁴.
func rounds(p uint64) int {
	bound, base := new(big.Int).Lsh(big.NewInt(1), 64), new(big.Int).SetUint64(p)
	k := 0
	for power := big.NewInt(1); power.Cmp(bound) <= 0; k++ {
		power.Mul(power, base)
	}
	return k
}

type bitLanes struct{}

func (bitLanes) count() int { return 64 }

func (bitLanes) random() uint64 { return rand.Uint64() }

func (bitLanes) accumulate(sum uint64, row, x []uint64) uint64 {
	for j, entry := range row {
		sum ^= -entry & x[j]
	}
	return sum
}

// narrowLanes are wide enough that a run's sum carries into no other lane.
type narrowLanes struct {
	p     uint64
	width int
}

func (l narrowLanes) count() int { return 64 / l.width }

func (l narrowLanes) random() (word uint64) {
	for lane := range l.count() {
		word |= rand.Uint64N(l.p) << (lane * l.width)
	}
	return word
}

func (l narrowLanes) accumulate(sum uint64, row, x []uint64) (reduced uint64) {
	x = x[:len(row)]
	for len(row) >= 4 && len(x) >= 4 {
		sum += row[0]*x[0] + row[1]*x[1] + row[2]*x[2] + row[3]*x[3]
		row, x = row[4:], x[4:]
	}
	for j, entry := range row {
		sum += entry * x[j]
	}
	for shift := 0; shift+l.width <= 64; shift += l.width {
		reduced |= (sum >> shift & (1<<l.width - 1)) % l.p << shift
	}
	return reduced
}

// wideLane holds one residue, and sums in 192 bits.
type wideLane struct{ p uint64 }

func (wideLane) count() int { return 1 }

func (l wideLane) random() uint64 { return rand.Uint64N(l.p) }

func (l wideLane) accumulate(sum uint64, row, x []uint64) uint64 {
	var middle, top, carry uint64
	x = x[:len(row)]
	for j, entry := range row {
		high, low := bits.Mul64(entry, x[j])
		sum, carry = bits.Add64(sum, low, 0)
		middle, carry = bits.Add64(middle, high, carry)
		top += carry
	}
	return bits.Rem64(bits.Rem64(top, middle, l.p), sum, l.p)
}
