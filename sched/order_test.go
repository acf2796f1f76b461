package sched

import (
	"context"
	"runtime"
	"testing"

	"github.com/pluqpar/pluqpar/dag"
)

func TestAnUrgentJobPassesTheSecondCallOfAJoin(t *testing.T) {
	p, caught := newUnpinnedPool(1), make(catcher)
	defer p.Close()
	urgentRan := false
	go func() {
		w := <-caught
		urgentRan = true
		p.sleep(w)
	}()
	g := dag.New()
	g.Add(func(ctx context.Context) error {
		return Join(ctx,
			func(context.Context) error { p.post(&p.inbox, &job{source: caught, level: 1}); return nil },
			func(context.Context) error {
				if !urgentRan {
					t.Error("the second call went first")
				}
				return nil
			})
	})
	if err := p.Run(t.Context(), g); err != nil {
		t.Fatal(err)
	}
}

// Otherwise a stream of new runs could starve an old one.
func TestANewRunDoesNotPassOneUnderWay(t *testing.T) {
	p := newUnpinnedPool(1)
	defer p.Close()
	newRan, result := false, make(chan error)
	older, newer := dag.New(), dag.New()
	newer.Add(func(context.Context) error { newRan = true; return nil })
	older.Add(func(context.Context) error {
		go func() { result <- p.Run(t.Context(), newer) }()
		for p.inbox.queues[0].Empty() && !p.outranked(0) {
			runtime.Gosched()
		}
		return nil
	})
	older.Add(func(context.Context) error {
		if newRan {
			t.Error("the new run went first")
		}
		return nil
	})
	for _, err := range []error{p.Run(t.Context(), older), <-result} {
		if err != nil {
			t.Error(err)
		}
	}
}
