package main

import (
	"errors"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/pluqpar/pluqpar/sched/sim"
	"github.com/pluqpar/pluqpar/sched/trace"
	"github.com/pluqpar/pluqpar/tiles"
)

func TestPartsPrintTheirTables(t *testing.T) {
	for args, patterns := range map[string][]string{
		"-times -sizes 60,200":                  {`\| 200 \| 200 \|( \S+ s \(\d+\) \|){3}`, `\| 60 \| 30 \|`},
		"-sweep -sweep-size 100 -cutoffs 1,30":  {`\| 30 \| \S+ s \|`, `\| default \|`},
		"-reductions -reduction-sizes 256":      {`\| 256 \| \d+ \| 1\.992 \|`},
		"-orders -order-size 640 -simulate 2,8": {`\| 320 \|.*\| 8 \| Z-curve, G after F \|`, `\| dense \| 640 \|.*\| 2 \| Row-major \|`},
	} {
		var out strings.Builder
		if err := run(t.Context(), strings.Fields(args), &out); errors.Is(err, sim.ErrOneCPU) {
			continue
		} else if err != nil || strings.Count(out.String(), "## ") != 1 {
			t.Errorf("%s: %v\n%s", args, err, &out)
		}
		for _, pattern := range patterns {
			if !regexp.MustCompile(pattern).MatchString(out.String()) {
				t.Errorf("%s: no %s in\n%s", args, pattern, &out)
			}
		}
	}
}

// The count comes from the kernel and the recurrence from the algorithm, so each
// checks the other, and with it the explanation that is printed.
func TestCountedProductsFollowTheRecurrence(t *testing.T) {
	const m = 2048
	s, err := newSubject(t.Context(), m, m)
	if err != nil {
		t.Fatal(err)
	}
	counts, err := s.reductions(t.Context(), false)
	if err != nil {
		t.Fatal(err)
	}
	kernel, err := tiles.DescribeKernel(s.original.Field())
	if err != nil {
		t.Fatal(err)
	}
	// Tiles cut off the grid of the recurrence pad a little.
	got, want := counts.Products.Load(), productReductions(m, int64(kernel.KC))
	if got < want || got > want+want/20 {
		t.Errorf("the products did %d reductions, want %d", got, want)
	}
	if got, least := counts.BaseCases.Load(), int64(m*reductionCutoff); got < least {
		t.Errorf("the base cases did %d reductions on %d entries", got, least)
	}
}

func TestOnlySearchesAreShared(t *testing.T) {
	recorded := &trace.Trace{Tasks: []trace.Task{
		{Name: "PLUQ(G)", Kind: "pluq", Start: 10, End: 90}, {Name: "PLUQ(G)", Kind: "plan", End: 80}, {Name: "after R", Kind: "pluq", End: 80},
	}}
	for i, want := range []time.Duration{10, 80, 80} {
		if got := shareSearches(recorded, 8).Tasks[i].Duration(); got != want || recorded.Tasks[i].Duration() != 80 {
			t.Errorf("task %d takes %v, want %v, or the recording changed", i, got, want)
		}
	}
}

func TestParseReport(t *testing.T) {
	const report = "desc: I1 cache: 1 B\ndesc: D1 cache:   32768 B, 64 B\nevents: Ir I1mr ILmr Dr D1mr DLmr Dw D1mw DLmw\n" +
		"fn=main\n1 9 9 9 9 9 9 9 9 9\nsummary: 7 7 7 1000 100 10 2000 200 20\n"
	m, err := parseReport(report)
	if err != nil || m.accesses != 3000 || m.first != 300 || m.last != 30 || strings.Join(m.caches, ";") != "D1 cache: 32768 B, 64 B" {
		t.Errorf("got %+v, %v", m, err)
	}
	if _, err := parseReport("events: Ir\nsummary: 7\n"); err == nil {
		t.Error("a report without the cache simulation is accepted")
	}
}
