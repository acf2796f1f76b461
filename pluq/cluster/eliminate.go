package cluster

import (
	"context"
	"slices"
	"time"

	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

// Eliminate finds the pivots of A. It works in the memory of the slabs, and takes
// room for three more of them. Their entries are unspecified afterwards, and must
// not change while the result is in use.
func Eliminate(ctx context.Context, g Group, a *Matrix, options ...Option) (*Elimination, error) {
	start := time.Now()
	if err := a.check(ctx, g); err != nil {
		return nil, err
	}
	s := &sweep{
		Elimination: newElimination(g, a), settings: newSettings(options),
		slabs: slices.Clone(a.Slabs), found: make(chan layer, 1), arrived: make(chan layer),
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	relayed := make(chan struct{})
	go func() {
		defer close(relayed)
		if err := s.relay(ctx); err != nil {
			stop(err)
		}
	}()
	if err := s.compute(ctx); err != nil {
		stop(err)
	}
	<-relayed
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}
	s.progress(1)
	s.waiting = time.Since(start) - s.computing
	return s.Elimination, nil
}

// A sweep goes down the slabs on two goroutines. While one computes with a layer,
// the other sends or receives the next.
type sweep struct {
	*Elimination
	settings
	slabs []*tiles.Matrix // of this process and still to come: the columns that are left

	found   chan layer // this process's layers, to be sent
	arrived chan layer // all layers, in order
}

// compute reduces this process's slabs by each layer in turn.
func (s *sweep) compute(ctx context.Context) error {
	for k := 0; k < s.shape.count() && s.Rank() < s.shape.Cols; k++ {
		if k == 0 {
			if err := s.step(ctx, layer{}, 0); err != nil {
				return err
			}
		}
		var l layer
		err := sched.Block(ctx, func(ctx context.Context) error {
			select {
			case l = <-s.arrived:
			case <-ctx.Done():
			}
			return ctx.Err()
		})
		if err != nil {
			return err
		}
		s.record(k, l)
		if s.Rank() < s.shape.Cols {
			if err := s.step(ctx, l, k+1); err != nil {
				return err
			}
		}
		left := 1 - float64(k+1)/float64(s.shape.count())
		s.progress(1 - left*left*left)
	}
	return nil
}

// step reduces the slabs by a layer. The owner of the next slab looks ahead: it
// finds that slab's layer first, which then travels while everyone is still busy.
func (s *sweep) step(ctx context.Context, l layer, next int) (err error) {
	defer func(start time.Time) { s.computing += time.Since(start) }(time.Now())
	var order []int
	if l.rank() > 0 {
		order = l.order()
	}
	reduce := func(slab *tiles.Matrix) (*tiles.Matrix, error) {
		if l.rank() == 0 {
			return slab, nil
		}
		return l.reduce(ctx, slab, order, s.settings)
	}
	if s.owns(next) && len(s.slabs) > 0 {
		slab, err := reduce(s.slabs[0])
		if err != nil {
			return err
		}
		own, err := findLayer(ctx, slab, s.settings)
		if err != nil {
			return err
		}
		s.slabs = s.slabs[1:]
		s.found <- own // the one before has arrived, so there is room
	}
	for i := 0; i < len(s.slabs) && err == nil && l.rank() > 0; i++ {
		s.slabs[i], err = reduce(s.slabs[i])
	}
	return err
}

// relay takes part in the broadcast of each layer, and hands it to compute. That is
// done with a layer once it takes the next, so two rooms serve in turn.
func (s *sweep) relay(ctx context.Context) (err error) {
	var rooms [2]*tiles.Matrix
	c, a := courier{Group: s.group}, s.shape
	for k, width := 0, a.Cols; k < a.count() && width > 0; k++ {
		var l layer
		if s.owns(k) {
			select {
			case l = <-s.found:
				err = c.sendLayer(ctx, l)
			case <-ctx.Done():
				err = ctx.Err()
			}
		} else {
			if rooms[k%2] == nil {
				if rooms[k%2], err = tiles.NewMatrix(a.Field, a.heightOf(k), width); err != nil {
					return err
				}
			}
			l, err = c.receiveLayer(ctx, k%c.Size(), rooms[k%2].View(0, 0, a.heightOf(k), width))
		}
		if err != nil {
			return err
		}
		select {
		case s.arrived <- l:
		case <-ctx.Done():
			return ctx.Err()
		}
		width -= l.rank()
	}
	return nil
}
