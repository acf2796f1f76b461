package rational

import (
	"context"
	"math/big"

	"github.com/pluqpar/pluqpar/pluq/rational/internal/radix"
	"github.com/pluqpar/pluqpar/tiles"
)

// limbs is an integer matrix with each row cut into as many rows of limbs as its
// longest entry needs, the lowest first.
type limbs struct {
	tiles.Limbs
	first []int // of each row's limbs, and then their number
}

// limbStarts returns the first of a limbs for a.
func limbStarts(a *integers, base radix.Base) []int {
	first := make([]int, a.rows()+1)
	for i := range a.lines {
		first[i+1] = first[i] + base.Limbs(bitLen(&a.lines[i]))
	}
	return first
}

// measure returns how many limbs of a power of two hold a, and the bits of its longest entry.
func measure(a *integers) (limbs int, longest float64) {
	base := radix.New(radix.Binary)
	for i := range a.lines {
		length := bitLen(&a.lines[i])
		limbs, longest = limbs+base.Limbs(length), max(longest, float64(length))
	}
	return limbs, longest
}

// newLimbs holds the room of the matrix that it returns.
func (j *job) newLimbs(rows, cols int) (tiles.Limbs, error) {
	if err := j.hold(limbBytes(rows, cols)); err != nil {
		return tiles.Limbs{}, err
	}
	return tiles.NewLimbs(rows, cols, j.tiles...)
}

func limbBytes(rows, cols int) float64 { return 2 * float64(rows) * (float64(cols) + 16) }

func (j *job) cut(ctx context.Context, a *integers, base radix.Base) (c limbs, err error) {
	c.first = limbStarts(a, base)
	if c.Limbs, err = j.newLimbs(c.first[a.rows()], a.cols); err != nil {
		return c, err
	}
	return c, eachRow(ctx, a.rows(), 2*float64(a.cols)*float64(c.Rows())/float64(a.rows()+1), func(i int) {
		cutRow(c.rowsOf(i, i+1), &a.lines[i], base)
	})
}

// rowsOf returns the limbs of some rows.
func (c limbs) rowsOf(from, to int) tiles.Limbs { return c.Slice(c.first[from], c.first[to]) }

func cutRow(dst tiles.Limbs, l *line[big.Int], base radix.Base) {
	if dst.Rows() == 1 {
		row := dst.Row(0)
		for k, x := range l.small {
			row[l.column(k)] = int16(x)
		}
		return
	}
	rows := make([][]int16, dst.Rows())
	for t := range rows {
		rows[t] = dst.Row(t)
	}
	converter, digits := radix.Converter{Base: base}, make([]int64, (len(rows)+1)/2)
	for k := range l.small {
		if l.isZero(k) {
			continue
		}
		cutEntry(&converter, digits, l.small[k], l.longAt(k))
		column := l.column(k)
		for t, digit := range digits {
			if 2*t+1 < len(rows) {
				rows[2*t][column], rows[2*t+1][column] = radix.Split(digit)
			} else {
				rows[2*t][column] = int16(digit)
			}
		}
	}
}

func cutEntry(converter *radix.Converter, digits []int64, small int64, long *big.Int) {
	if long != nil {
		converter.Cut(digits, long)
	} else {
		converter.CutSmall(digits, small)
	}
}
