package sched

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sys/cpu"
)

// Scratch keeps reusable values, such as buffers, close to the workers that used
// them last. Unlike a [sync.Pool] it drops none for as long as it is reachable.
//
// A value belongs to its taker from Get to Put, even across Run, Join and For: a
// task that runs on the same worker meanwhile gets another.
type Scratch[T any] struct {
	create  func() *T
	growing sync.Mutex
	shelves atomic.Pointer[[]*shelf[T]] // by worker number
}

type shelf[T any] struct {
	mu     sync.Mutex
	values []*T
	_      cpu.CacheLinePad
}

// NewScratch returns a Scratch that makes its values with create, or with new if
// create is nil. It may serve several pools.
func NewScratch[T any](create func() *T) *Scratch[T] { return &Scratch[T]{create: create} }

// Get takes a value, as its last user left it. Pass it the task's context; any
// other works too, from any goroutine, but without regard to the worker.
func (s *Scratch[T]) Get(ctx context.Context) *T {
	if value := s.shelfFor(ctx).take(0); value != nil {
		return value
	}
	// A task that waits may go on with another worker and put its value there.
	// Taking the surplus back keeps the number of values bounded.
	for _, other := range *s.shelves.Load() {
		if value := other.take(1); value != nil {
			return value
		}
	}
	if s.create == nil {
		return new(T)
	}
	return s.create()
}

// Put gives back a value that the caller no longer uses. It ignores nil.
func (s *Scratch[T]) Put(ctx context.Context, value *T) {
	if value == nil {
		return
	}
	own := s.shelfFor(ctx)
	own.mu.Lock()
	own.values = append(own.values, value)
	own.mu.Unlock()
}

func (s *Scratch[T]) shelfFor(ctx context.Context) *shelf[T] {
	index := 0
	if c := taskContextOf(ctx); c != nil {
		index = int(c.runner.workerIndex.Load())
	}
	if shelves := s.shelves.Load(); shelves != nil && index < len(*shelves) {
		return (*shelves)[index]
	}
	s.growing.Lock()
	defer s.growing.Unlock()
	var shelves []*shelf[T]
	if old := s.shelves.Load(); old != nil {
		shelves = slices.Clone(*old)
	}
	for len(shelves) <= index {
		shelves = append(shelves, new(shelf[T]))
	}
	s.shelves.Store(&shelves)
	return shelves[index]
}

// take returns the newest value, or nil unless there are more than keep.
func (s *shelf[T]) take(keep int) *T {
	s.mu.Lock()
	defer s.mu.Unlock()
	last := len(s.values) - 1
	if last < keep {
		return nil
	}
	value := s.values[last]
	s.values = slices.Delete(s.values, last, last+1)
	return value
}
