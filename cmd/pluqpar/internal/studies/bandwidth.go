package studies

import (
	"context"
	"fmt"
	"math"
	"runtime/debug"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/internal/memlimit"
	"github.com/pluqpar/pluqpar/numa"
	"github.com/pluqpar/pluqpar/sched"
)

// machine is what the flags say of the simulated machine.
type machine struct {
	workers   []int
	bandwidth bandwidth
}

// bandwidth is unlimited if zero.
type bandwidth struct {
	bytesPerSecond uint64
	measure        bool
}

func declareMachine(command *cobra.Command) *machine {
	m := new(machine)
	command.Flags().Var(cli.WorkerCounts(&m.workers), "simulate", "predict the time on these numbers of workers")
	command.Flags().Var(cli.Parsed(&m.bandwidth, "RATE", parseBandwidth), "bandwidth",
		"the simulated memory's bytes a second, like 200G, or measure for this machine's (default: no limit)")
	return m
}

func (m *machine) check() error {
	if m.bandwidth != (bandwidth{}) && len(m.workers) == 0 {
		return cli.UsageErrorf("--bandwidth describes a simulated machine: name its workers with --simulate")
	}
	return nil
}

func parseBandwidth(text string) (bandwidth, error) {
	if strings.EqualFold(text, "measure") {
		return bandwidth{measure: true}, nil
	}
	rate, err := memlimit.ParseSize(strings.TrimSuffix(strings.ToLower(text), "/s"))
	if err != nil {
		return bandwidth{}, fmt.Errorf("%w, in bytes a second, or the word measure", err)
	}
	return bandwidth{bytesPerSecond: rate}, nil
}

// measureBandwidth has all the workers read and write memory that is placed as a
// matrix is, and far exceeds the caches. It returns the bytes a second of the best pass.
func measureBandwidth(ctx context.Context, a *cli.App) (uint64, error) {
	const line, passes, timesTheCaches, least, most = 64, 5, 8, 256 << 20, math.MaxInt / 4
	caches := map[int]bool{}
	for _, cpu := range numa.Detect().CPUs {
		caches[cpu.Cache] = true
	}
	size := min(max(timesTheCaches*uint64(len(caches))*uint64(numa.Caches().L3), least), most)
	if err := a.Budget.Reserve("measuring the bandwidth", size); err != nil {
		return 0, err
	}
	defer a.Budget.Release(size)
	defer debug.FreeOSMemory()
	memory := make([]byte, size)
	numa.Place(memory)
	best := time.Duration(math.MaxInt64)
	for range passes {
		start := time.Now()
		err := a.Pool.Do(ctx, func(ctx context.Context) error {
			return sched.For(ctx, len(memory)/line, 0, func(_ context.Context, lo, hi int) error {
				for i := lo; i < hi; i++ {
					memory[i*line]++
				}
				return nil
			})
		})
		if err != nil {
			return 0, err
		}
		best = min(best, max(time.Since(start), 1))
	}
	return uint64(2 * float64(size) / best.Seconds()), nil
}
