package sparse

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

// add appends line k of some rows, in the unknowns that label gives to their columns.
func (s *complement) add(rows *lines, k int, label []int32) {
	index, value := rows.at(k)
	for k, j := range index {
		if label[j] != dropped {
			s.push(label[j], value[k])
		}
	}
	s.end()
}

// addUnknown appends a row of S that is one of the unknowns.
func (s *complement) addUnknown(id, unknown int32) {
	s.push(unknown, 1)
	s.end()
	s.rowIDs = append(s.rowIDs, id)
}

// newColumn returns the unknown of a further column. All columns come before the first pivot.
func (s *complement) newColumn(id int32) int32 {
	s.colIDs = append(s.colIDs, id)
	return int32(s.cols() - 1)
}

// newPivot returns the unknown that the last line gives.
func (s *complement) newPivot() int32 {
	s.pivots++
	return int32(s.unknowns() - 1)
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
			label[j] = s.newColumn(id)
		}
	}
	for k := range old.count() {
		if state[cols+k] != used {
			continue
		}
		s.add(&old.lines, k, label)
		if k >= old.pivots {
			s.rowIDs = append(s.rowIDs, old.rowIDs[k-old.pivots])
			continue
		}
		label[cols+k] = s.newPivot()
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
	if err := w.take(linesBytes(s.unknowns()+2, s.size()) + 4*int64(s.rows()) + 4*int64(s.cols())); err != nil {
		return nil, err
	}
	err = w.task("arrange", func() error { t = s.transposed(); return nil })
	return t, err
}
