package holder

import (
	"context"
	"errors"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// slabs is the store that keeps nothing: it fills one slab of rows while another
// is added to a stream's basis. While that goes on, only it may use the budget.
type slabs struct {
	*stream
	ctx    context.Context
	cancel context.CancelFunc
	header matio.Header

	height   int
	reserved uint64
	filling  *tiles.Matrix // nil between slabs
	spare    *tiles.Matrix // being added, or free
	seen     *tiles.Matrix // over GF(2): where filling has had an entry, if a second is an error
	top, end int           // the rows that filling holds
	added    chan error    // nil unless a slab is being added
}

func newSlabs(ctx context.Context, a *cli.App, q Question, h matio.Header) *slabs {
	ctx, cancel := context.WithCancel(ctx)
	shape := cli.Shape{Field: h.Field, Rows: h.Rows, Cols: h.Cols}
	return &slabs{stream: newStream(a, q, shape), ctx: ctx, cancel: cancel, header: h}
}

func (*slabs) Describe(matio.Header) error { return nil }

func (s *slabs) Put(i, j int, values []uint64) error {
	if s.filling == nil || i-s.top >= s.height {
		if err := s.begin(i); err != nil {
			return err
		}
	}
	if i < s.top {
		advice := "sort the entries by row, or use --method auto"
		if s.app.Flags.Method == cli.MethodAuto {
			advice = "the matrix does not fit in memory, so sort its entries by row or allow more"
		}
		return errors.New("found an entry of a row that has been streamed, expected the rows in order: " + advice)
	}
	s.end = max(s.end, i+1)
	if s.header.Order == matio.ByRows {
		s.filling.WriteRow(i-s.top, j, values)
		return nil
	}
	for k, value := range values {
		if err := s.putListed(i-s.top, j+k, value); err != nil {
			return err
		}
	}
	return nil
}

func (s *slabs) putListed(i, j int, value uint64) error {
	switch field := s.header.Field; {
	case s.header.Duplicates == matio.DuplicatesSum:
		value = field.Add(field.Reduce(value), s.filling.At(i, j))
	case s.seen != nil && s.seen.At(i, j) != 0:
		return s.header.Repeated(s.top+i, j)
	case s.seen != nil:
		s.seen.Set(i, j, 1)
	}
	s.filling.Set(i, j, value)
	return nil
}

// begin starts a slab at the given row. Rows that it passes over are zero.
func (s *slabs) begin(top int) (err error) {
	if s.height == 0 {
		err = s.advise(s.reserve())
	} else {
		err = s.send()
	}
	if err != nil {
		return err
	}
	s.top, s.end = top, top
	if s.seen != nil {
		s.seen.Clear()
	}
	if s.filling == nil {
		s.filling, err = tiles.NewMatrix(s.header.Field, s.height, s.header.Cols)
	} else if s.header.Order == matio.Listed {
		s.filling.Clear()
	}
	return err
}

// reserve counts both slabs, when the first entry has come.
func (s *slabs) reserve() error {
	a, h, before := s.app, s.header, s.app.Budget.Left()
	slab := cli.Shape{Field: h.Field, Rows: s.slabHeight(), Cols: h.Cols}
	for range 2 {
		if err := ReserveMatrix(a, "slab of rows", slab); err != nil {
			return err
		}
	}
	if h.Order == matio.Listed && h.Duplicates == matio.DuplicatesDefault {
		bits, err := tiles.NewField(2)
		if err == nil {
			err = ReserveMatrix(a, "table of positions", cli.Shape{Field: bits, Rows: slab.Rows, Cols: slab.Cols})
		}
		if err == nil {
			s.seen, err = tiles.NewMatrix(bits, slab.Rows, slab.Cols)
		}
		if err != nil {
			return err
		}
	}
	s.height, s.reserved = slab.Rows, before-a.Budget.Left()
	return nil
}

// send starts adding the slab that was filled, once the one before it is free.
func (s *slabs) send() error {
	if err := s.wait(); err != nil || s.filling == nil {
		return err
	}
	rows, top, added := s.filling.View(0, 0, s.end-s.top, s.header.Cols), s.top, make(chan error, 1)
	go func() { added <- s.add(s.ctx, rows, top) }()
	s.filling, s.spare, s.added = s.spare, s.filling, added
	return nil
}

func (s *slabs) wait() error {
	if s.added == nil {
		return nil
	}
	err := <-s.added
	s.added = nil
	return err
}

// finish adds the last slab of a matrix with the given number of rows.
func (s *slabs) finish(rows int) (Input, error) {
	defer s.stop()
	defer s.app.StartBar("eliminating").Stop()
	if err := s.send(); err != nil {
		return nil, err
	}
	if err := s.wait(); err != nil {
		return nil, err
	}
	s.filling, s.spare, s.seen, s.shape.Rows = nil, nil, nil, rows
	s.app.Budget.Release(s.reserved)
	return s.stream, nil
}

// stop ends any work that is still going on.
func (s *slabs) stop() {
	s.cancel()
	_ = s.wait() // the reason to stop has been reported
}
