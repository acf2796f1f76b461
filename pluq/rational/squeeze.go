package rational

import (
	"math/big"
	"slices"
)

// A squeezed matrix is what is left without some rows and columns of zeros.
// They change no pivot and no other column of an echelon form.
type squeezed struct {
	*integers
	rowAt, colAt []int // where each came from; nil if none was left out
}

// squeeze makes the work on a sparse matrix follow its entries, however long its sides are.
func (j *job) squeeze(a *integers) (squeezed, error) {
	s, stored := squeezed{integers: a}, a.stored()
	if !a.sparse || max(a.rows(), a.cols) <= stored {
		return s, nil
	}
	if err := j.hold(entryBytes*float64(stored) + (lineBytes+8)*float64(min(a.rows(), stored))); err != nil {
		return s, err
	}
	s.rowAt, s.colAt = []int{}, make([]int, 0, stored)
	for i := range a.lines {
		l := &a.lines[i]
		if len(l.small) > 0 {
			s.rowAt = append(s.rowAt, i)
		}
		for k := range l.small {
			s.colAt = append(s.colAt, l.column(k))
		}
	}
	slices.Sort(s.colAt)
	s.colAt = slices.Compact(s.colAt)
	s.integers = newGrid[big.Int](len(s.rowAt), len(s.colAt), true)
	for i, from := range s.rowAt {
		l := &a.lines[from]
		index := make([]int32, len(l.small))
		for k := range index {
			place, _ := slices.BinarySearch(s.colAt, l.column(k))
			index[k] = int32(place)
		}
		s.lines[i] = line[big.Int]{index, l.small, l.long}
	}
	return s, nil
}

// origin returns where a row or a column came from.
func origin(at []int, k int) int {
	if at == nil {
		return k
	}
	return at[k]
}
