// Package ordered runs jobs side by side and hands them back in order.
package ordered

// maxDepth bounds the buffers in flight. The one goroutine that feeds and
// drains a queue cannot keep more jobs busy than this.
const maxDepth = 8

// A Queue works on items of type T, which it recycles. It is for one goroutine.
// Jobs must not block, so a Queue can be abandoned at any time.
type Queue[T any] struct {
	slots       []slot[T] // a ring
	head, count int
}

type slot[T any] struct {
	item T
	done chan struct{}
}

// New returns a queue that keeps about the given number of workers busy.
// With one worker, jobs run on the caller's goroutine.
func New[T any](workers int) *Queue[T] {
	depth := 1
	if workers > 1 {
		depth = min(2*workers, maxDepth)
	}
	q := &Queue[T]{slots: make([]slot[T], depth)}
	for i := range q.slots {
		q.slots[i].done = make(chan struct{}, 1)
	}
	return q
}

// Len returns the number of items started and not yet taken.
func (q *Queue[T]) Len() int { return q.count }

// Full reports whether an item must be taken before another is started.
func (q *Queue[T]) Full() bool { return q.count == len(q.slots) }

func (q *Queue[T]) tail() *slot[T] { return &q.slots[(q.head+q.count)%len(q.slots)] }

// Spare returns the item that Start will use next, for the caller to prepare.
func (q *Queue[T]) Spare() *T { return &q.tail().item }

// Start begins a job on the spare item.
func (q *Queue[T]) Start(job func(*T)) {
	s := q.tail()
	q.count++
	run := func() {
		job(&s.item)
		s.done <- struct{}{}
	}
	if len(q.slots) == 1 {
		run()
		return
	}
	go run()
}

// Take waits for the oldest job. Its item is valid until the next Spare or Start.
func (q *Queue[T]) Take() *T {
	s := &q.slots[q.head]
	<-s.done
	q.head = (q.head + 1) % len(q.slots)
	q.count--
	return &s.item
}

// Drain waits for every job and drops the results.
func (q *Queue[T]) Drain() {
	for q.count > 0 {
		q.Take()
	}
}
