package rational

import (
	"context"
	"errors"
	"math/big"

	"github.com/pluqpar/pluqpar/pluq/rational/internal/radix"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

// errNoSolution says that a row which only checks the solution does not hold.
var errNoSolution = errors.New("internal fault: a solution fails its check")

// A strip lifts some columns of A·X = d·B, one balanced digit of X in base p at a
// time (Dixon). With X the k digits so far, it keeps the exact integers
//
//	R = (d·B − A·X) / p^k,
//
// so R = 0 proves X. R is held in base p too, as sums that carry only now and
// then: a division by p is a shift, and no step touches a long integer. The
// digits of d enter one at each step, just before they count.
type strip struct {
	*system
	width    int
	first    []int       // of each row's digits in a column of b and of residual
	b        []int32     // column after column
	residual []int64     // the same
	r, x     tiles.Limbs // R mod p and the next digits of X, two limbs to a column
	digits   []int32     // x, column after column
	bands    []band
	steps    int

	narrow     bool // every row has one limb of A and one digit of R
	carryEvery int  // steps, so that no sum passes 2⁶²
}

// A band is one task's rows.
type band struct {
	sums    []int64
	lowest  []int64 // digit of each row of a column of R
	nonzero bool    // R mod p
}

// newStrip takes the columns of B as rows. It holds its room.
func (s *system) newStrip(columns []line[big.Int], workers int) (*strip, error) {
	t := &strip{system: s, width: len(columns), first: make([]int, s.m+1), narrow: true, carryEvery: max(1, largestSystem/(s.n+1))}
	b := &integers{lines: columns, cols: s.m}
	lengths := make([]int, s.m)
	for c := range columns {
		b.each(c, func(i int, small int64, long *big.Int) { lengths[i] = max(lengths[i], entryBits(small, long)) })
	}
	for i, length := range lengths {
		t.first[i+1] = t.first[i] + (max(1, s.base.Limbs(length), s.a.first[i+1]-s.a.first[i])+1)/2
		t.narrow = t.narrow && t.first[i+1] == i+1 && s.a.first[i+1] == i+1
	}
	err := s.hold(t.bytes())
	if err == nil {
		t.r, err = tiles.NewLimbs(2*t.width, s.n)
	}
	if err == nil {
		t.x, err = tiles.NewLimbs(2*t.width, s.n)
	}
	if err != nil {
		return nil, err
	}
	t.divide(workers)
	t.digits = make([]int32, t.width*s.n)

	height := t.first[s.m]
	t.b, t.residual = make([]int32, t.width*height), make([]int64, t.width*height)
	converter := radix.Converter{Base: s.base}
	for c := range columns {
		b.each(c, func(i int, small int64, long *big.Int) { cutEntry(&converter, t.residualAt(c, i), small, long) })
	}
	for k, digit := range t.residual {
		t.b[k] = int32(digit)
	}
	clear(t.residual)
	return t, nil
}

// leastBand is the nanoseconds of work that repay handing it to another worker at every step.
const leastBand = 8e3

// divide cuts the rows into bands for that many workers, between two steps.
func (t *strip) divide(workers int) {
	t.bands = make([]band, max(1, min(workers, t.n/8, int(float64(t.width)*stepDuration(t.n, t.a.Rows())/leastBand))))
	for k := range t.bands {
		from, to := t.rowsOf(k, t.m)
		low, high := t.rowsOf(k, t.n)
		t.bands[k] = band{sums: make([]int64, 2*t.width*max(2*(high-low), t.a.first[to]-t.a.first[from])), lowest: make([]int64, to-from)}
	}
}

func (t *strip) bytes() float64 {
	return float64(t.width) * (12*float64(t.first[t.m]) + 16*float64(2*t.n+t.a.Rows()) + 12*float64(t.n))
}

func (t *strip) residualAt(c, i int) []int64 {
	return t.residual[c*t.first[t.m]:][t.first[i]:t.first[i+1]]
}

// rowsOf cuts on whole cache lines of limbs where it can, which two tasks then never both write.
func (t *strip) rowsOf(band, rows int) (from, to int) {
	unit := 4
	if rows >= 256*len(t.bands) {
		unit = 32
	}
	start := func(k int) int { return min(rows, (rows*k/len(t.bands)+unit-1)/unit*unit) }
	return start(band), start(band + 1)
}

// eachBand takes how many rows of limbs the bands go through in all.
func (t *strip) eachBand(ctx context.Context, limbs int, body func(k int) error) error {
	if len(t.bands) == 1 || float64(t.width)*float64(limbs)*limbDuration(t.n) < 2*leastBand {
		err := ctx.Err()
		for k := 0; k < len(t.bands) && err == nil; k++ {
			err = body(k)
		}
		return err
	}
	return sched.For(ctx, len(t.bands), 1, func(_ context.Context, k, _ int) error { return body(k) })
}

// nextDigits sets x and digits to A⁻¹·R mod p.
func (t *strip) nextDigits(ctx context.Context) error {
	t.steps++
	return t.eachBand(ctx, 2*t.n, func(k int) error {
		from, to := t.rowsOf(k, t.n)
		sums, count := t.bands[k].sums, 2*(to-from)
		t.inverse.Slice(2*from, 2*to).Dots(sums, t.r)
		for c := range t.width {
			byLow, byHigh := sums[2*c*count:][:count], sums[(2*c+1)*count:][:count]
			combine(t.base, t.digits[c*t.n:][from:to], t.x.Row(2 * c)[from:to], t.x.Row(2*c + 1)[from:to], byLow, byHigh)
		}
		return nil
	})
}

// combine reduces the four products of limbs that make each digit.
func combine(base radix.Base, digits []int32, low, high []int16, byLow, byHigh []int64) {
	low, high, byHigh = low[:len(digits)], high[:len(digits)], byHigh[:len(byLow)]
	for i := range digits {
		l, h := byLow[2*i:2*i+2], byHigh[2*i:2*i+2]
		_, digit := base.Divide(l[0] + (l[1]+h[0]+h[1]<<radix.LimbBits)<<radix.LimbBits)
		digits[i] = int32(digit)
		low[i], high[i] = radix.Split(digit)
	}
}

// advance takes the last digits out of R, and the next digit of d in.
func (t *strip) advance(ctx context.Context, factor int64) error {
	return t.eachBand(ctx, t.a.Rows(), func(k int) error {
		from, to := t.rowsOf(k, t.m)
		rows, band := t.a.rowsOf(from, to), &t.bands[k]
		rows.Dots(band.sums, t.x)
		step, nonzero := shift{factor, inverseMod2To64(t.base.Value)}, false
		for c := range t.width {
			byLow, byHigh := band.sums[2*c*rows.Rows():][:rows.Rows()], band.sums[(2*c+1)*rows.Rows():][:rows.Rows()]
			start, end := c*t.first[t.m]+t.first[from], c*t.first[t.m]+t.first[to]
			residual, b, lowest := t.residual[start:end], t.b[start:end], t.residual[start:end]
			var quotients uint64
			if t.narrow {
				quotients = step.narrow(residual, b, byLow, byHigh)
			} else {
				lowest = band.lowest
				for i := from; i < to; i++ {
					digits, limbs := t.first[i+1]-t.first[i], t.a.first[i+1]-t.a.first[i]
					quotients |= step.row(residual[:digits], b, byLow[:limbs], byHigh)
					if t.steps%t.carryEvery == 0 {
						t.base.Balance(residual[:digits])
					}
					lowest[i-from] = residual[0]
					residual, b, byLow, byHigh = residual[digits:], b[digits:], byLow[limbs:], byHigh[limbs:]
				}
			}
			if quotients >= 2*largestQuotient {
				return errNoSolution
			}
			if from < t.n {
				nonzero = reduceToLimbs(t.base, t.r.Row(2 * c)[from:], t.r.Row(2*c + 1)[from:], lowest[:min(to, t.n)-from]) || nonzero
			}
		}
		band.nonzero = nonzero
		return nil
	})
}

func reduceToLimbs(base radix.Base, low, high []int16, values []int64) (nonzero bool) {
	low, high = low[:len(values)], high[:len(values)]
	var seen int64
	for i, value := range values {
		_, digit := base.Divide(value)
		low[i], high[i] = radix.Split(digit)
		seen |= digit
	}
	return seen != 0
}

// A shift sets R ← (R − A·x)/p + factor·B, given the products of A's limbs with those of x.
// Multiplying by p⁻¹ mod 2⁶⁴ divides exactly, and the result is short just when p divides.
// Its methods return the bits of all those results, each plus largestQuotient.
type shift struct{ factor, inverse int64 }

const largestQuotient = 1 << 39

// row takes the digits of one row of R, and the sums for its limbs of A.
func (s shift) row(digits []int64, b []int32, byLow, byHigh []int64) uint64 {
	b, byHigh = b[:len(digits)], byHigh[:len(byLow)]
	for l := 1; l < len(byLow); l += 2 {
		digits[l>>1] -= byLow[l-1] + (byHigh[l-1]+byLow[l]+byHigh[l]<<radix.LimbBits)<<radix.LimbBits
	}
	if last := len(byLow) - 1; last&1 == 0 {
		digits[last>>1] -= byLow[last] + byHigh[last]<<radix.LimbBits
	}
	quotient, above := digits[0]*s.inverse, int64(0)
	for l := len(digits) - 1; l >= 0; l-- {
		digits[l], above = above+s.factor*int64(b[l]), digits[l]
	}
	digits[0] += quotient
	return uint64(quotient + largestQuotient)
}

// narrow takes many rows of one limb and one digit each.
func (s shift) narrow(residual []int64, b []int32, byLow, byHigh []int64) (quotients uint64) {
	b, byLow, byHigh = b[:len(residual)], byLow[:len(residual)], byHigh[:len(residual)]
	for i, r := range residual {
		quotient := (r - byLow[i] - byHigh[i]<<radix.LimbBits) * s.inverse
		quotients |= uint64(quotient + largestQuotient)
		residual[i] = quotient + s.factor*int64(b[i])
	}
	return quotients
}

// inverseMod2To64 is Newton's iteration, which doubles the right bits from three.
func inverseMod2To64(odd int64) int64 {
	inverse := odd
	for range 5 {
		inverse *= 2 - odd*inverse
	}
	return inverse
}

// solved reports whether R is zero.
func (t *strip) solved() bool {
	for _, band := range t.bands {
		if band.nonzero {
			return false
		}
	}
	for c := range t.width {
		for i := range t.m {
			digits := t.residualAt(c, i)
			t.base.Balance(digits)
			for _, digit := range digits {
				if digit != 0 {
					return false
				}
			}
		}
	}
	return true
}
