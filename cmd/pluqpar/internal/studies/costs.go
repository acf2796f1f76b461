package studies

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/plain"
	"github.com/pluqpar/pluqpar/internal/memlimit"
	"github.com/pluqpar/pluqpar/numa"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/sched/sim"
)

// typicalCosts were measured on a Zen 3 guest, and serve where none can be.
var typicalCosts = sim.Costs{
	Dispatch: 150 * time.Nanosecond, Steal: 400 * time.Nanosecond, Wake: 100 * time.Microsecond,
	Transfer: 500 * time.Nanosecond, Cache: 32 << 20,
}

// Costs above these mean that the second worker had to wait for a CPU.
const busySteal, busyWake = 20 * time.Microsecond, 500 * time.Microsecond

// costs measures what the simulator is to charge.
func (m *machine) costs(ctx context.Context, a *cli.App) (sim.Costs, error) {
	costs, err := sim.Measure(ctx, typicalPair(a.Flags.Pinning)...)
	switch {
	case errors.Is(err, sim.ErrOneCPU):
		a.Notef("%v, so the simulation uses typical costs", err)
		costs, err = typicalCosts, nil
	case err != nil:
		return costs, err
	case costs.Steal > busySteal || costs.Wake > busyWake:
		a.Notef("the scheduler's costs came out high: if other programs are running, the prediction is too slow")
	}
	rate := m.bandwidth.bytesPerSecond
	if m.bandwidth.measure {
		rate, err = measureBandwidth(ctx, a)
	}
	costs.Bandwidth = float64(rate)
	return costs, err
}

// typicalPair places two workers. On a large machine most pairs of cores share no
// cache, although the first two do.
func typicalPair(pinning sched.Pinning) []sched.Option {
	topology := numa.Detect()
	cores := topology.CPUs[:topology.Cores()]
	if first, middle := cores[0], cores[len(cores)/2]; pinning != sched.PinOff && first.Cache != middle.Cache {
		return []sched.Option{sched.WithPinning(sched.PinOn), sched.WithCPUs(first.ID, middle.ID)}
	}
	return []sched.Option{sched.WithPinning(pinning)}
}

type costsReport struct {
	Dispatch  float64 `json:"dispatch_seconds"`
	Steal     float64 `json:"steal_seconds"`
	Wake      float64 `json:"wake_seconds"`
	Transfer  float64 `json:"transfer_seconds_per_mib"`
	Bandwidth float64 `json:"bandwidth,omitzero"` // bytes a second
}

func reportCosts(c sim.Costs) *costsReport {
	return &costsReport{c.Dispatch.Seconds(), c.Steal.Seconds(), c.Wake.Seconds(), c.Transfer.Seconds(), c.Bandwidth}
}

// sentences say what simulated rows charge, and what not.
func (c *costsReport) sentences() []string {
	charged := fmt.Sprintf("Simulated rows charge %s a task, %s a steal, %s a wake-up, %s a MiB from another core.",
		plain.Seconds(c.Dispatch), plain.Seconds(c.Steal), plain.Seconds(c.Wake), plain.Seconds(c.Transfer))
	if c.Bandwidth == 0 {
		return []string{charged, "They leave out memory bandwidth, which --bandwidth sets, and NUMA distance."}
	}
	return []string{charged, fmt.Sprintf("Their memory moves %s a second. They leave out NUMA distance.", memlimit.FormatSize(uint64(c.Bandwidth)))}
}

// caveat is the footnote of a table with simulated rows.
func (c *costsReport) caveat() [][]string { return slices.Collect(slices.Chunk(c.sentences(), 1)) }
