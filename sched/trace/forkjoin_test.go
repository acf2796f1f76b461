package trace_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/sched/trace"
)

// meter lets a program mark units of work, and then finds them in the trace by
// their times. It needs a pool of one worker, where no two tasks overlap.
type meter struct {
	mu    sync.Mutex
	units []time.Time
}

// tick lasts long enough for a mark to lie well inside its task.
const tick = 200 * time.Microsecond

func (m *meter) unit(context.Context) error {
	time.Sleep(tick)
	m.mu.Lock()
	m.units = append(m.units, time.Now())
	m.mu.Unlock()
	time.Sleep(tick)
	return nil
}

// workAndSpan records program, and analyses it as if only its units took time.
func workAndSpan(t *testing.T, program func(context.Context, *meter) error) (work, span time.Duration) {
	t.Helper()
	m, pool := new(meter), newPool(t, 1)
	var began time.Time
	recorded := recordChecked(t, func(ctx context.Context) error {
		return pool.Do(ctx, func(ctx context.Context) error { began = time.Now(); return program(ctx, m) })
	})
	first := slices.IndexFunc(recorded.Tasks, func(task trace.Task) bool { return task.Worker != trace.Caller })
	epoch := began.Add(-recorded.Tasks[first].Start)
	for i := range recorded.Tasks {
		task, units := &recorded.Tasks[i], time.Duration(0)
		for _, at := range m.units {
			if since := at.Sub(epoch); task.Worker != trace.Caller && task.Start <= since && since < task.End {
				units++
			}
		}
		task.End = task.Start + units
	}
	analysis, err := recorded.Analyze()
	if err != nil {
		t.Fatal(err)
	}
	return analysis.Work, analysis.Span
}

func TestForkJoinCodeHasItsWorkAndSpanOnOneWorker(t *testing.T) {
	var tree func(ctx context.Context, m *meter, depth int) error
	tree = func(ctx context.Context, m *meter, depth int) error {
		if err := m.unit(ctx); depth == 0 {
			return err
		}
		_, _, err := sched.Split(ctx, func(ctx context.Context, depth int) (int, error) { return 0, tree(ctx, m, depth) }, depth-1, depth-1)
		return err
	}
	loop := func(ctx context.Context, m *meter) error {
		return sched.For(ctx, 5, 1, func(ctx context.Context, _, _ int) error { return m.unit(ctx) })
	}
	for name, c := range map[string]struct {
		work, span time.Duration
		program    func(context.Context, *meter) error
	}{
		"a tree": {15, 4, func(ctx context.Context, m *meter) error { return tree(ctx, m, 3) }},
		"two loops in turn": {11, 3, func(ctx context.Context, m *meter) error {
			return errors.Join(loop(ctx, m), m.unit(ctx), loop(ctx, m))
		}},
		"a loop beside a tree": {9, 3, func(ctx context.Context, m *meter) error {
			err := sched.Join(ctx, func(ctx context.Context) error { return loop(ctx, m) }, func(ctx context.Context) error { return tree(ctx, m, 1) })
			return errors.Join(err, m.unit(ctx))
		}},
		"a reduction": {15, 4, func(ctx context.Context, m *meter) error {
			_, err := sched.Reduce(ctx, 8, 1,
				func(ctx context.Context, _, _ int) (int, error) { return 0, m.unit(ctx) },
				func(a, _ int) int { _ = m.unit(ctx); return a })
			return err
		}},
		"a stream of two chains": {8, 4, func(ctx context.Context, m *meter) error {
			return sched.Stream(ctx, 1, func(ctx context.Context, submit func(context.Context, *dag.Graph) error) (err error) {
				for i := 0; i < 8 && err == nil; i++ {
					g := dag.New()
					g.Add(m.unit).Writes(i % 2)
					err = submit(ctx, g)
				}
				return err
			})
		}},
		"readers before updates": {6, 2, func(ctx context.Context, m *meter) error {
			g := dag.New()
			for range 3 {
				g.Add(m.unit).Reads("x")
			}
			for range 3 {
				g.Add(m.unit).Updates("x")
			}
			return sched.Run(ctx, g)
		}},
		"calls in Block": {14, 5, func(ctx context.Context, m *meter) error {
			return errors.Join(sched.Block(ctx, func(ctx context.Context) error {
				return errors.Join(loop(ctx, m), sched.Join(ctx, m.unit, m.unit), loop(ctx, m))
			}), m.unit(ctx), m.unit(ctx))
		}},
		"calls in a feed": {12, 4, func(ctx context.Context, m *meter) error {
			return errors.Join(sched.Stream(ctx, 1, func(ctx context.Context, submit func(context.Context, *dag.Graph) error) error {
				g := dag.New()
				g.Add(m.unit)
				return errors.Join(loop(ctx, m), loop(ctx, m), submit(ctx, g))
			}), m.unit(ctx))
		}},
		"a Join on another pool": {3, 2, func(ctx context.Context, m *meter) error {
			return errors.Join(sched.Join(sched.WithPool(ctx, newPool(t, 1)), m.unit, m.unit), m.unit(ctx))
		}},
		"a wait, which is no work": {1, 1, func(ctx context.Context, m *meter) error {
			return errors.Join(sched.Block(ctx, m.unit), m.unit(ctx))
		}},
	} {
		// A pause before the program's first instruction shifts all the marks.
		var work, span time.Duration
		for try := 0; try < 5 && (work != c.work || span != c.span); try++ {
			work, span = workAndSpan(t, c.program)
		}
		if work != c.work || span != c.span {
			t.Errorf("%s has work %d and span %d, want %d and %d", name, work, span, c.work, c.span)
		}
	}
}

func TestForkJoinCodeHasOneShapeOnEveryPool(t *testing.T) {
	program := func(ctx context.Context) error {
		return sched.Join(ctx, nothing, func(ctx context.Context) error {
			return sched.For(ctx, 20, 1, func(ctx context.Context, _, _ int) error { return sched.Join(ctx, nothing, nothing) })
		})
	}
	shape := func(program func(context.Context) error) string {
		recorded := recordChecked(t, program)
		for i := range recorded.Tasks {
			task := &recorded.Tasks[i]
			if task.End = task.Start; task.Worker != trace.Caller {
				task.End++
			}
		}
		analysis, err := recorded.Analyze()
		return fmt.Sprint(analysis.Work, analysis.Span, err)
	}
	// A Join is three stretches and a branch, and a loop cuts its caller in two.
	const want = "85ns 7ns <nil>"
	shapes := map[string]string{"outside any task": shape(program)}
	for _, workers := range []int{1, 2, 5} {
		pool := newPool(t, workers)
		shapes[fmt.Sprint("on ", workers)] = shape(func(ctx context.Context) error { return pool.Do(ctx, program) })
	}
	_ = sched.Default().Do(t.Context(), func(context.Context) error {
		shapes["recorded inside a task"] = shape(program)
		return nil
	})
	for where, got := range shapes {
		if got != want {
			t.Errorf("%s: work, span and error are %s, want %s", where, got, want)
		}
	}
}

func TestARunThatOutlivesTheProgramIsAnError(t *testing.T) {
	started, proceed, result := make(chan struct{}), make(chan struct{}), make(chan error)
	recorded, err := trace.Record(t.Context(), func(ctx context.Context) error {
		go func() {
			result <- sched.Join(ctx, func(context.Context) error { close(started); <-proceed; return nil }, nothing)
		}()
		<-started
		return nil
	})
	close(proceed)
	if err == nil || !strings.Contains(err.Error(), "still under way") || len(recorded.Tasks) > 0 {
		t.Errorf("got %d tasks and error %v", len(recorded.Tasks), err)
	}
	if err := errors.Join(<-result, recorded.Validate()); err != nil {
		t.Error(err)
	}
	if _, err := trace.Record(t.Context(), nil); err == nil {
		t.Error("a nil program is no error")
	}
}
