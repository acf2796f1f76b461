package studies

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/plain"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/sched/sim"
)

// typicalCosts were measured on a Zen 3 guest, and serve where none can be.
var typicalCosts = sim.Costs{Dispatch: 150 * time.Nanosecond, Steal: 400 * time.Nanosecond, Wake: 100 * time.Microsecond}

// Costs above these mean that the second worker had to wait for a CPU.
const busySteal, busyWake = 20 * time.Microsecond, 500 * time.Microsecond

func schedulerCosts(ctx context.Context, a *cli.App) (sim.Costs, error) {
	costs, err := sim.Measure(ctx, sched.WithPinning(a.Flags.Pinning))
	if errors.Is(err, sim.ErrOneCPU) {
		a.Notef("%v, so the simulation uses typical costs", err)
		return typicalCosts, nil
	}
	if costs.Steal > busySteal || costs.Wake > busyWake {
		a.Notef("the scheduler's costs came out high: if other programs are running, the prediction is too slow")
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
