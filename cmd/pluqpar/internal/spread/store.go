package spread

import (
	"fmt"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// A store is the sink that keeps a process's own rows. It is given no others, and
// is not described before the number of columns is known.
type store struct {
	*part
	header matio.Header

	seen   []*tiles.Matrix // over GF(2): where each slab has had an entry, if a second is an error
	repeat *[2]int         // the first such
}

func (s *store) Describe(h matio.Header) error {
	if s.header = h; s.a.SlabHeight == 0 {
		s.a = s.layOut(h.Field, h.Rows, h.Cols)
	}
	if h.Rows == matio.Unknown {
		return nil
	}
	return s.growTo(h.Rows)
}

// owner returns the process that holds a row.
func (s *store) owner(row int) int { return row / s.a.SlabHeight % s.app.Crew.Size() }

func (s *store) owns(row int) bool { return s.owner(row) == s.app.Crew.Index() }

// growTo makes the slabs of a matrix with so many rows. The last may also be cut short.
func (s *store) growTo(rows int) error {
	s.a.Rows = rows
	switch err := s.hold(s.a); {
	case err == nil:
	case s.header.Rows == matio.Unknown:
		return fmt.Errorf("within the first %d rows: %w", rows, err)
	case s.header.Order == matio.Listed:
		return fmt.Errorf("%w. A cluster holds it densely; --method sparse runs on one process, and may need far less", err)
	default:
		return err
	}
	if s.header.Order == matio.Listed && s.header.Duplicates == matio.DuplicatesDefault && s.seen == nil {
		if err := s.makeSeen(); err != nil {
			return err
		}
	}
	k := 0
	for _, height := range s.a.Own(s.app.Crew) {
		if k == len(s.a.Slabs) {
			slab, err := tiles.NewMatrix(s.a.Field, height, s.a.Cols)
			if err != nil {
				return err
			}
			s.a.Slabs = append(s.a.Slabs, slab)
		}
		if s.a.Slabs[k].Rows() > height {
			s.a.Slabs[k] = s.a.Slabs[k].View(0, 0, height, s.a.Cols)
		}
		k++
	}
	return nil
}

func (s *store) makeSeen() error {
	bits, err := tiles.NewField(2)
	if err != nil {
		return err
	}
	bytes, err := tiles.MatrixBytes(bits, s.ownRows(s.a), s.a.Cols)
	if err == nil {
		err = s.app.Budget.Reserve("the table of positions", bytes)
	}
	if err != nil {
		return err
	}
	s.held += bytes
	for _, height := range s.a.Own(s.app.Crew) {
		table, err := tiles.NewMatrix(bits, height, s.a.Cols)
		if err != nil {
			return err
		}
		s.seen = append(s.seen, table)
	}
	return nil
}

// locate returns the slab of a row among this process's, and the row's place in it.
func (s *store) locate(row int) (slab, i int) {
	return row / s.a.SlabHeight / s.app.Crew.Size(), row % s.a.SlabHeight
}

func (s *store) Put(row, j int, values []uint64) error {
	slab, i := s.locate(row)
	switch s.header.Order {
	case matio.ByRows:
		if slab >= len(s.a.Slabs) {
			if err := s.growTo(int(min(int64(row-i)+int64(s.a.SlabHeight), tiles.MaxSide))); err != nil {
				return err
			}
		}
		s.a.Slabs[slab].WriteRow(i, j, values)
	case matio.ByColumns:
		for k, value := range values {
			slab, i := s.locate(row + k)
			s.a.Slabs[slab].Set(i, j, value)
		}
	case matio.Listed:
		for k, value := range values {
			s.putListed(row, j+k, value)
		}
	}
	return nil
}

func (s *store) putListed(row, j int, value uint64) {
	slab, i := s.locate(row)
	switch field := s.a.Field; {
	case s.header.Duplicates == matio.DuplicatesSum:
		value = field.Add(field.Reduce(value), s.a.Slabs[slab].At(i, j))
	case s.seen == nil:
	case s.seen[slab].At(i, j) == 0:
		s.seen[slab].Set(i, j, 1)
	case s.repeat == nil:
		s.repeat = &[2]int{row, j}
	}
	s.a.Slabs[slab].Set(i, j, value)
}
