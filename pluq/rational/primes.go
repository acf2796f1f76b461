package rational

import (
	"errors"
	"math"
	"math/rand/v2"

	"github.com/pluqpar/pluqpar/tiles"
)

// A width is the primes of one length in bits.
type width struct {
	bits        int
	count       float64 // at least so many
	multiplyAdd float64 // roughly, nanoseconds in an elimination
}

var (
	narrow = width{24, 513_708, 0.055} // a residue is two limbs
	medium = width{32, 98_182_656, 0.11}
	wide   = width{64, 2e17, 0.3}
)

// draw returns a prime that the job has not used. All those of the width are equally likely.
func (j *job) draw(w width) (tiles.Field, error) { return j.drawBesides(w, j.drawn) }

func (j *job) drawBesides(w width, drawn map[uint64]bool) (tiles.Field, error) {
	if float64(len(drawn)) >= w.count {
		return tiles.Field{}, errors.New("the matrix is singular modulo every prime that can lift a solution")
	}
	for {
		p := rand.Uint64()>>(64-w.bits) | 1<<(w.bits-1) | 1
		if p%3 == 0 || p%5 == 0 || p%7 == 0 || drawn[p] {
			continue
		}
		field, err := tiles.NewField(p)
		if err == nil && j.nextDraw != nil {
			field, err = tiles.NewField(j.nextDraw(p))
		}
		if err == nil {
			drawn[field.Modulus()] = true
			return field, nil
		}
	}
}

func (j *job) drawMany(w width, count int) (fields []tiles.Field, err error) {
	fields = make([]tiles.Field, count)
	for k := 0; k < count && err == nil; k++ {
		fields[k], err = j.draw(w)
	}
	return fields, err
}

// covering returns how many primes surely have a product above 2^bits. Fewer
// than that divide any nonzero number of that length.
func (w width) covering(bits float64) float64 { return math.Floor(bits/float64(w.bits-1)) + 1 }

// witnesses returns how many new primes all divide a given nonzero number of
// that length with chance below 2^−certainty. It may be infinite.
func (j *job) witnesses(w width, bits, certainty float64) float64 {
	chance := w.covering(bits) / (w.count - float64(len(j.drawn)))
	if chance < 0 || chance > 0.25 {
		return math.Inf(1)
	}
	return math.Floor(certainty/-math.Log2(chance)) + 1
}

// cheapest returns the width whose witnesses take the least time on a.
func (j *job) cheapest(a *integers, bits, certainty float64) width {
	best, least := wide, math.Inf(1)
	for _, w := range []width{narrow, medium, wide} {
		if time := min(j.witnesses(w, bits, certainty), w.covering(bits)) * w.duration(a); time < least && w.covering(bits) < w.count/4 {
			best, least = w, time
		}
	}
	return best
}

// duration estimates the nanoseconds to draw a prime, reduce a, and eliminate it.
func (w width) duration(a *integers) float64 {
	const perPrime, perEntry, perLongEntry, perWord = 30e3, 4, 20, 1
	time := perPrime + perEntry*float64(a.stored())
	for i := range a.lines {
		for _, x := range a.lines[i].long {
			if time += perLongEntry; x != nil {
				time += perWord * float64(len(x.Bits()))
			}
		}
	}
	if a.sparse {
		return time + 3000*w.multiplyAdd*float64(a.stored()) // the fill is unknown
	}
	long, short := float64(max(a.rows(), a.cols)), float64(min(a.rows(), a.cols))
	return time + w.multiplyAdd*short*short*(long/2-short/6)
}
