package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/plain"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/sched/sim"
	"github.com/pluqpar/pluqpar/sched/trace"
)

// traceTasks records work if --trace asks. The trace is written even if the work
// fails, since "no" is an answer too.
func (a *app) traceTasks(ctx context.Context, work func(context.Context) error) error {
	if a.flags.trace == "" {
		return work(ctx)
	}
	if err := checkWritable(a.flags.trace); err != nil {
		return err
	}
	t, err := trace.Record(ctx, work)
	t.Title, t.Workers = "pluqpar "+strings.Join(os.Args[1:], " "), max(t.Workers, a.pool.Workers())
	return errors.Join(err, a.saveTrace(t))
}

// saveTrace writes t to the path of --trace, if there is one.
func (a *app) saveTrace(t *trace.Trace) error {
	if a.flags.trace == "" {
		return nil
	}
	return writeTo(a.flags.trace, t.Write)
}

func (a *app) checkOutputs() error {
	return errors.Join(checkWritable(a.flags.output), checkWritable(a.flags.trace))
}

// workerCounts returns a flag value for a list such as 1,2,4, which it sorts.
func workerCounts(target *[]int) pflag.Value {
	return parsed(target, "N,...", func(text string) ([]int, error) {
		var counts []int
		for word := range strings.SplitSeq(text, ",") {
			n, err := parseCount(word, 1, maxWorkers)
			if err != nil {
				return nil, fmt.Errorf("%w, or several with commas between them", err)
			}
			counts = append(counts, n)
		}
		slices.Sort(counts)
		return slices.Compact(counts), nil
	})
}

// typicalCosts were measured on a Zen 3 guest, and serve where none can be.
var typicalCosts = sim.Costs{Dispatch: 150 * time.Nanosecond, Steal: 400 * time.Nanosecond, Wake: 100 * time.Microsecond}

// Costs above these mean that the second worker had to wait for a CPU.
const busySteal, busyWake = 20 * time.Microsecond, 500 * time.Microsecond

func (a *app) schedulerCosts(ctx context.Context) (sim.Costs, error) {
	costs, err := sim.Measure(ctx, sched.WithPinning(a.flags.pinning))
	if errors.Is(err, sim.ErrOneCPU) {
		a.notef("%v, so the simulation uses typical costs", err)
		return typicalCosts, nil
	}
	if costs.Steal > busySteal || costs.Wake > busyWake {
		a.notef("the scheduler's costs came out high: if other programs are running, the prediction is too slow")
	}
	return costs, err
}

type costsReport struct {
	Dispatch float64 `json:"dispatch_seconds"`
	Steal    float64 `json:"steal_seconds"`
	Wake     float64 `json:"wake_seconds"`
}

func reportCosts(c sim.Costs) *costsReport {
	return &costsReport{c.Dispatch.Seconds(), c.Steal.Seconds(), c.Wake.Seconds()}
}

func (c *costsReport) String() string {
	return fmt.Sprintf("%s a task, %s a steal, %s a wake-up", plain.Seconds(c.Dispatch), plain.Seconds(c.Steal), plain.Seconds(c.Wake))
}

// caveat is the footnote of a table with simulated rows.
func (c *costsReport) caveat() [][]string {
	return [][]string{
		{"Simulated rows charge " + c.String() + "."},
		{"They leave out memory bandwidth and NUMA distance."},
	}
}
