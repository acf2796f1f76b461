package sched

import (
	"context"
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
			func(ctx context.Context) error {
				runnerOf(ctx).worker.share.post(&job{source: caught, level: 1})
				return nil
			},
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
