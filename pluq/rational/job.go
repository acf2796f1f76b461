package rational

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/pluqpar/pluqpar/internal/memlimit"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

// A job is what the tasks of one call share.
type job struct {
	settings
	workers int
	drawn   map[uint64]bool // primes
	fillsIn bool            // a sparse elimination has needed much memory

	lock       sync.Mutex
	held       float64 // bytes
	from, to   float64 // the stretch of the progress that the present stage covers
	lastReport float64
}

// run carries out a call as a task of its pool, which all that it starts then finds in its context.
func run[T any](ctx context.Context, options []Option, body func(context.Context, *job) (T, error), arguments ...*Matrix) (T, error) {
	var none, answer T
	if slices.Contains(arguments, nil) {
		return none, errors.New("a matrix is nil")
	}
	j := &job{settings: settings{memory: math.MaxUint64}, drawn: map[uint64]bool{}}
	for _, option := range options {
		option(&j.settings)
	}
	if j.memory == math.MaxUint64 {
		j.memory = processBytes()
	}
	if j.pool == nil {
		j.pool = sched.Current(ctx)
	}
	j.workers = j.pool.Workers()
	err := j.pool.Do(ctx, func(ctx context.Context) (err error) {
		answer, err = body(ctx, j)
		return err
	})
	if err != nil {
		return none, err
	}
	if j.progress != nil {
		j.progress(1)
	}
	return answer, nil
}

// pluqOptions keeps Strassen–Winograd within a share of the memory that is left.
func (j *job) pluqOptions() pluq.Option {
	workspace := tiles.WithWorkspace(uint64(j.left()) / uint64(2*j.workers))
	return pluq.WithTiles(append(slices.Clone(j.tiles), workspace)...)
}

// hold counts bytes that are about to be allocated. Sizes are floats, which cannot overflow.
func (j *job) hold(bytes float64) error {
	j.lock.Lock()
	defer j.lock.Unlock()
	if bytes = math.Ceil(bytes); j.held+bytes > float64(j.memory) {
		return &pluq.MemoryError{Need: uint64(min(j.held+bytes, 1<<63)), Limit: j.memory}
	}
	j.held += bytes
	return nil
}

func (j *job) release(bytes float64) {
	j.lock.Lock()
	defer j.lock.Unlock()
	j.held -= math.Ceil(bytes)
}

// restore returns a function that gives back all that is held from now on. It
// is for the task that runs the job, between its parallel steps.
func (j *job) restore() func() {
	held := j.held
	return func() { j.held = held }
}

// ownLimit restates the error of a call that was lent the memory left.
func (j *job) ownLimit(err error) error {
	if refused, ok := errors.AsType[*pluq.MemoryError](err); ok {
		return &pluq.MemoryError{Need: refused.Need + (j.memory - refused.Limit), Limit: j.memory}
	}
	return err
}

func (j *job) left() float64 {
	j.lock.Lock()
	defer j.lock.Unlock()
	return math.Floor(min(float64(j.memory)-j.held, 1<<50))
}

// processBytes is the most that the process may have. Go cannot recover from asking for more.
var processBytes = sync.OnceValue(func() uint64 { return memlimit.Detect(memlimit.Limit{Bytes: math.MaxUint64}).Bytes })

// Bytes, for the memory limit.
const (
	lineBytes  = 72
	entryBytes = 12  // a small entry with its index
	longBytes  = 112 // a long one, besides its digits
)

// stage starts a part of the work that takes the given share of what remains.
func (j *job) stage(share float64) { j.from, j.to = j.to, j.to+share*(1-j.to) }

// reach reports that a fraction of the stage is done.
func (j *job) reach(fraction float64) {
	if j.progress == nil {
		return
	}
	j.lock.Lock()
	defer j.lock.Unlock()
	if now := min(j.from+min(fraction, 1)*(j.to-j.from), 0.99); now > j.lastReport {
		j.lastReport = now
		j.progress(now)
	}
}

// eachRow calls body on 0 to n−1, in parallel where rows of that many nanoseconds repay it.
func eachRow(ctx context.Context, n int, nanoseconds float64, body func(i int)) error {
	const task = 100e3
	return sched.For(ctx, n, 1+int(task/(nanoseconds+10)), func(_ context.Context, from, to int) error {
		for i := from; i < to; i++ {
			body(i)
		}
		return nil
	})
}

type shapeError string

func shapeErrorf(format string, args ...any) error { return shapeError(fmt.Sprintf(format, args...)) }

func (e shapeError) Error() string { return string(e) }

func (shapeError) Unwrap() error { return pluq.ErrShape }

func (a *Matrix) requireSquare(what string) error {
	if a.Rows() != a.Cols() {
		return shapeErrorf("only a square matrix has %s, and this one is %s", what, a.shape())
	}
	return nil
}
