package sched_test

import (
	"bytes"
	"context"
	"fmt"
	"runtime/pprof"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/sched/internal/record"
)

func TestRecordsTellWhatRan(t *testing.T) {
	meet := rendezvous(2)
	g := dag.New()
	first := g.Expand(func(_ context.Context, sub *dag.Graph) error {
		sub.Add(func(ctx context.Context) error { return sched.Join(ctx, meet, meet) }).Name("joins").Kind("k")
		return nil
	}).Name("expands").Priority(4).Cost(2.5)
	second := g.Add(func(ctx context.Context) error {
		return sched.Run(ctx, single(func(context.Context) error { return errBroken }))
	}).Name("runs").Priority(2).After(first, first)
	g.Add(nothing).Name("skipped").After(second)

	log := record.New()
	if err := newPool(t, 2).Run(record.With(t.Context(), log), g); err == nil {
		t.Fatal("the run did not fail")
	}
	want := []string{
		`"expands" "" parent -1 origin 0 priority 4 cost 2.5 expands true before [1] spans 1`,
		`"runs" "" parent -1 origin 0 priority 2 cost 1 expands false before [2] spans 2`,
		`"skipped" "" parent -1 origin 0 priority 0 cost 1 expands false before [] spans 0`,
		`"joins" "k" parent 0 origin 1 priority 4 cost 1 expands false before [] spans 3`,
		`"joins" "k" parent 3 origin 3 priority 4 cost 0 expands false before [] spans 1`,
		`"" "" parent 1 origin 2 priority 2 cost 1 expands false before [] spans 1`,
	}
	var got []string
	for _, r := range log.Tasks() {
		got = append(got, fmt.Sprintf("%q %q parent %d origin %d priority %d cost %v expands %v before %v spans %d",
			r.Name, r.Kind, r.Parent, r.Origin, r.Priority, r.Cost, r.Expands, r.Successors, len(r.Spans)))
	}
	if !slices.Equal(got, want) {
		t.Fatalf("recorded\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
	// Any other task may or may not change worker, but a run's first stays and this fork cannot.
	if tasks := log.Tasks(); tasks[0].Stolen || !tasks[4].Stolen {
		t.Errorf("stolen: the first task %v, the fork %v", tasks[0].Stolen, tasks[4].Stolen)
	}
}

func TestBusyAndIdleSpansTileEachWorkersTime(t *testing.T) {
	onPools(t, func(t *testing.T, pool *sched.Pool) {
		g := dag.New()
		for i := range 40 {
			g.Add(func(ctx context.Context) error {
				return sched.For(ctx, 8, 1, func(ctx context.Context, _, _ int) error {
					time.Sleep(time.Microsecond)
					return sched.Run(ctx, single(nothing))
				})
			}).Priority(i % 4).Writes(i % 5)
		}
		log := record.New()
		if err := pool.Run(record.With(t.Context(), log), g); err != nil {
			t.Fatal(err)
		}
		spans := log.Idle()
		for _, task := range log.Tasks() {
			spans = append(spans, task.Spans...)
		}
		first, last, total := spans[0].Start, spans[0].End, make([]time.Duration, log.Workers())
		for _, span := range spans {
			first, last = min(first, span.Start), max(last, span.End)
			total[span.Worker] += span.End - span.Start
		}
		if want := slices.Repeat([]time.Duration{last - first}, pool.Workers()); !slices.Equal(total, want) {
			t.Errorf("the workers' spans add up to %v, want %v", total, want)
		}
	})
}

// ownLabels returns the calling goroutine's labels as a goroutine profile shows them.
func ownLabels(t *testing.T) string {
	var profile bytes.Buffer
	if err := pprof.Lookup("goroutine").WriteTo(&profile, 1); err != nil {
		t.Error(err)
	}
	for entry := range strings.SplitSeq(profile.String(), "\n\n") {
		if _, labels, ok := strings.Cut(entry, "# labels: "); ok && strings.Contains(entry, "ownLabels") {
			labels, _, _ = strings.Cut(labels, "\n")
			return labels
		}
	}
	return "none"
}

func TestProfileLabels(t *testing.T) {
	for want, pool := range map[string]*sched.Pool{
		`{"kind":"inner"} {"kind":"outer"} none`: newPool(t, 1, sched.WithProfileLabels()),
		"none none none":                         newPool(t, 1),
	} {
		var j journal
		note := func(ctx context.Context) error { return j.task(ownLabels(t))(ctx) }
		g, inner := dag.New(), dag.New()
		inner.Add(note).Kind("inner")
		outer := g.Add(func(ctx context.Context) error {
			if err := sched.Run(ctx, inner); err != nil {
				return err
			}
			return note(ctx)
		}).Kind("outer")
		g.Add(note).After(outer)
		pprof.Do(t.Context(), pprof.Labels("submitter", "test"), func(context.Context) { mustRun(t, pool, g) })
		j.require(t, want)
	}
}
