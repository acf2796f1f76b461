package sparse

import "github.com/pluqpar/pluqpar/tiles"

// complement is the Schur complement S of a triangle of pivots, before it is
// computed: the recipe that gives S·x for any x.
//
// Its unknowns are those of x, one for each column, and then one for each
// pivot. The first lines give the pivots' unknowns, each as a combination of
// earlier ones. The other lines give the rows of S·x.
type complement struct {
	lines
	pivots         int
	leaves         int     // the first pivots, whose long, sorted lines name columns only
	rowIDs, colIDs []int32 // as in a block
}

func (s *complement) rows() int     { return len(s.rowIDs) }
func (s *complement) cols() int     { return len(s.colIDs) }
func (s *complement) unknowns() int { return s.cols() + s.pivots }

func (s *complement) bytes() int64 {
	return s.lines.bytes() + 4*int64(s.rows()) + 4*int64(s.cols())
}

// dropped is the label of a column whose unknown is zero.
const dropped = -1

// add appends a line: factor times the entries of a row, in the unknowns that
// label gives to their columns.
func (s *complement) add(field tiles.Field, factor uint64, index []int32, value []uint64, label []int32) {
	for k, j := range index {
		if label[j] == dropped {
			continue
		}
		v := value[k]
		if factor != 1 {
			v = field.Mul(v, factor)
		}
		s.push(label[j], v)
	}
	s.end()
}

// addRest appends, as the rows of S, those of b that are not done.
func (s *complement) addRest(field tiles.Field, b *block, done []bool, label []int32) {
	for i, id := range b.rowIDs {
		if !done[i] {
			index, value := b.at(i)
			s.add(field, 1, index, value, label)
			s.rowIDs = append(s.rowIDs, id)
		}
	}
}

// prune drops the lines that are always zero, and the unknowns that no row needs.
// Rows and columns that go are zero in S.
func (s *complement) prune() {
	const zero, unused, used = 0, 1, 2
	cols := s.cols()
	state := make([]byte, cols+s.count())
	for j := range cols {
		state[j] = unused
	}
	for k := range s.count() {
		for _, j := range s.indices(k) {
			if state[j] != zero {
				state[cols+k] = unused
				break
			}
		}
	}
	for k := s.count() - 1; k >= 0; k-- {
		if k >= s.pivots && state[cols+k] == unused {
			state[cols+k] = used
		}
		if state[cols+k] == used {
			for _, j := range s.indices(k) {
				state[j] = min(2*state[j], used)
			}
		}
	}

	old, label := *s, make([]int32, s.unknowns())
	*s = complement{lines: lines{make([]int, 1, len(old.start)), old.index[:0], old.value[:0]}}
	for j := range label {
		label[j] = dropped
	}
	for j, id := range old.colIDs {
		if state[j] == used {
			label[j], s.colIDs = int32(s.cols()), append(s.colIDs, id)
		}
	}
	for k := range old.count() {
		if state[cols+k] != used {
			continue
		}
		index, value := old.at(k)
		s.add(tiles.Field{}, 1, index, value, label)
		if k >= old.pivots {
			s.rowIDs = append(s.rowIDs, old.rowIDs[k-old.pivots])
			continue
		}
		label[cols+k] = int32(s.unknowns())
		s.pivots++
		if k < old.leaves {
			s.leaves++
		}
	}
}

// transposed returns the recipe of Sᵀ, which is this one run backwards.
func (s *complement) transposed() *complement {
	rows, cols, pivots := int32(s.rows()), int32(s.cols()), int32(s.pivots)
	lineOf := func(unknown int32) int32 {
		if unknown < cols {
			return pivots + unknown
		}
		return pivots - 1 - (unknown - cols)
	}
	t := newSorter(s.unknowns())
	for _, j := range s.index {
		t.tally(lineOf(j))
	}
	t.open()
	for k := range int32(s.count()) {
		unknown := k - pivots
		if k < pivots {
			unknown = rows + pivots - 1 - k
		}
		index, value := s.at(int(k))
		for n, j := range index {
			t.put(lineOf(j), unknown, value[n])
		}
	}
	return &complement{lines: t.lines, pivots: s.pivots, rowIDs: s.colIDs, colIDs: s.rowIDs}
}

// arrange returns the pruned complement that fill writes, in at most the given numbers of lines and entries.
func (w *work) arrange(count, size, cols int, fill func(s *complement)) (*complement, error) {
	mark := w.held.Load()
	if err := w.take(linesBytes(count, size) + 20*int64(count) + 16*int64(cols)); err != nil {
		return nil, err
	}
	s := &complement{lines: newLines(count, size)}
	err := w.task("arrange", func() error {
		fill(s)
		s.prune()
		return nil
	})
	w.keep(mark, s.bytes())
	return s, err
}

func (w *work) transpose(s *complement) (t *complement, err error) {
	if err := w.take(linesBytes(s.unknowns(), s.size())); err != nil {
		return nil, err
	}
	err = w.task("arrange", func() error { t = s.transposed(); return nil })
	return t, err
}
