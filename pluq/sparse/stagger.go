package sparse

import (
	"cmp"
	"context"
	"slices"
)

const (
	leastStaggered = 16 // entries in a row: shorter ones have too little in common
	mostStaggered  = 64 // rows of a family that others are reduced by
)

// stagger reduces rows by earlier ones that start in the same column, wherever that
// hardly lengthens them. Rows of much the same pattern, as in a Macaulay matrix, then
// start in different columns, and so are structural pivots. It multiplies b by a unit
// lower triangle, which changes no answer. It returns b itself if there is nothing to gain.
func (w *work) stagger(b *block) (*block, error) {
	const mergeTime, leastGain = 3, 8
	mark := w.held.Load()
	families, entries, merges := familiesOf(b)
	m, n := float64(b.rows()), float64(b.cols())
	if len(families) == 0 || w.choose(w.denseTime(m, n, min(m, n)), leastGain*mergeTime*merges) {
		return b, nil
	}
	if w.take(2*b.bytes()+linesBytes(0, entries)+48*int64(b.rows())) != nil {
		return b, nil //nolint:nilerr // the elimination may fit without it
	}
	changed, count := make([]row, b.rows()), min(len(families), 8*w.pool.Workers())
	err := w.tasks("pivots", count, func(ctx context.Context, k int) error {
		for ; k < len(families) && ctx.Err() == nil; k += count {
			w.staggerFamily(b, families[k], changed)
		}
		return ctx.Err()
	})
	size, gained := 0, false
	for i := range changed {
		if changed[i].index == nil {
			changed[i].index, changed[i].value = b.at(i)
		} else {
			gained = true
		}
		size += len(changed[i].index)
	}
	if err != nil || !gained {
		w.keep(mark, 0)
		return b, err
	}
	b = &block{newLines(b.rows(), size), b.rowIDs, b.colIDs}
	for _, r := range changed {
		b.index, b.value = append(b.index, r.index...), append(b.value, r.value...)
		b.end()
	}
	w.keep(mark, b.bytes())
	return b, nil
}

// familiesOf returns the long rows that start in one column, for each column that has several.
// It counts their entries, and how many of those staggering may have to merge.
func familiesOf(b *block) (families [][]int32, entries int, merges float64) {
	var long []int32
	for i := range b.rows() {
		if b.length(i) >= leastStaggered {
			long = append(long, int32(i))
		}
	}
	lead := func(i int32) int32 { return b.index[b.start[i]] }
	slices.SortFunc(long, func(x, y int32) int { return cmp.Or(int(lead(x)-lead(y)), int(x-y)) })
	for size := 0; len(long) > 0; long = long[size:] {
		for size = 1; size < len(long) && lead(long[size]) == lead(long[0]); size++ {
			length := b.length(int(long[size]))
			entries, merges = entries+length, merges+float64(length)*float64(min(size, mostStaggered))
		}
		if size > 1 {
			families = append(families, long[:size])
		}
	}
	return families, entries, merges
}

// row is one line by itself, from left to right.
type row struct {
	index []int32
	value []uint64
}

// staggerFamily notes the rows that it changes.
func (w *work) staggerFamily(b *block, family []int32, changed []row) {
	var earlier []row
	var factors []uint64 // that make the first entry of each −1
	var spare [2]row
	for _, i := range family {
		var r row
		r.index, r.value = b.at(int(i))
		longest, steps := len(r.index)+len(r.index)/4, 0
		for k, by := range earlier {
			if len(r.index) == 0 || by.index[0] != r.index[0] || len(by.index) > 2*longest {
				continue
			}
			if sum := &spare[steps%2]; w.merge(sum, r, by, w.field.Mul(r.value[0], factors[k]), longest) {
				r, steps = *sum, steps+1
			}
		}
		if steps > 0 {
			r = row{append([]int32{}, r.index...), slices.Clone(r.value)}
			changed[i] = r
		}
		if len(r.index) > 0 && len(earlier) < mostStaggered {
			earlier, factors = append(earlier, r), append(factors, w.negatedInverse(r.value[0]))
		}
	}
}

// merge sets sum to x + factor·y, unless that has more entries than the longest allowed.
func (w *work) merge(sum *row, x, y row, factor uint64, longest int) bool {
	index, value := slices.Grow(sum.index[:0], longest+1)[:longest+1], slices.Grow(sum.value[:0], longest+1)[:longest+1]
	field, n := w.field, 0
	for i, j := 0, 0; n <= longest && (i < len(x.index) || j < len(y.index)); {
		switch {
		case j == len(y.index) || i < len(x.index) && x.index[i] < y.index[j]:
			index[n], value[n] = x.index[i], x.value[i]
			i++
		case i == len(x.index) || y.index[j] < x.index[i]:
			index[n], value[n] = y.index[j], field.Mul(factor, y.value[j])
			j++
		default:
			index[n], value[n] = x.index[i], field.Add(x.value[i], field.Mul(factor, y.value[j]))
			i, j = i+1, j+1
		}
		if value[n] != 0 {
			n++
		}
	}
	*sum = row{index[:n], value[:n]}
	return n <= longest
}
