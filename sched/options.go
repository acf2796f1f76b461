package sched

import (
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/pluqpar/pluqpar/numa"
)

// maxWorkers is far above any machine's CPU count, and keeps a mistyped size
// from exhausting memory.
const maxWorkers = 1 << 13

// Pinning says when workers are tied to CPUs. Where the system refuses, they
// run unpinned; [numa.Detect] gives the reason.
//
// A pinned task runs on a locked thread, so an iterator of [iter.Pull] must not
// pass between tasks or be kept across Run, Join or For.
type Pinning int

const (
	// PinAuto pins a pool that was given its CPUs like PinOn. It pins any
	// other only if it has one worker for each allowed CPU, so that two programs
	// do not crowd on the same ones, and then only while the work lasts long
	// enough to repay the cost.
	PinAuto Pinning = iota
	// PinOn pins each worker before it runs a task.
	PinOn
	// PinOff leaves the threads to the operating system.
	PinOff
)

// Option configures [NewPool].
type Option func(*config)

type config struct {
	workers             int
	cpus                []int
	hasWorkers, hasCPUs bool
	pinning             Pinning
	labels              bool
}

// WithWorkers sets how many tasks run at once, over all runs. The default is
// GOMAXPROCS, which follows a container's CPU quota, or the number of usable CPUs
// if that is less.
//
// A task does not count while it waits in this package. The goroutines of a task
// that call this package with its context share one more worker, in place of the
// one that the task keeps while it waits for them. And when every worker has been
// blocked on a channel or a lock for 100 ms, more serve the runs that have none,
// since those may hold the lock. So n does not bound tasks that block in that way.
func WithWorkers(n int) Option {
	return func(c *config) { c.workers, c.hasWorkers = n, true }
}

// WithCPUs pins the workers to the CPUs with these system numbers, filling
// physical cores before their siblings. Surplus workers share CPUs.
func WithCPUs(cpus ...int) Option {
	cpus = slices.Clone(cpus)
	return func(c *config) { c.cpus, c.hasCPUs = cpus, true }
}

// WithPinning sets the pinning policy. The default is [PinAuto].
func WithPinning(policy Pinning) Option {
	return func(c *config) { c.pinning = policy }
}

// WithProfileLabels gives the samples of a CPU profile the label "kind", with
// the kind of the task that was running.
func WithProfileLabels() Option {
	return func(c *config) { c.labels = true }
}

// resolve checks the options and fills in the defaults. It returns the CPU of
// each worker, or nil for an unpinned pool.
func (c *config) resolve(machine *numa.Topology) ([]numa.CPU, error) {
	usable, err := c.usableCPUs(machine)
	if err != nil {
		return nil, err
	}
	if !c.hasWorkers {
		c.workers = min(runtime.GOMAXPROCS(0), len(usable))
	}
	switch {
	case c.workers < 1 || c.workers > maxWorkers:
		return nil, fmt.Errorf("sched: a pool has 1 to %d workers, not %d", maxWorkers, c.workers)
	case c.pinning < PinAuto || c.pinning > PinOff:
		return nil, fmt.Errorf("sched: unknown pinning policy %d", c.pinning)
	case c.hasCPUs && c.pinning == PinOff:
		return nil, errors.New("sched: WithCPUs needs pinning, which PinOff forbids")
	case c.hasCPUs:
		c.pinning = PinOn
	case c.pinning == PinOff, c.pinning == PinAuto && (c.workers != len(usable) || c.workers == 1):
		return nil, nil
	}
	seats := make([]numa.CPU, c.workers)
	for i := range seats {
		seats[i] = usable[i%len(usable)]
	}
	return seats, nil
}

func (c *config) usableCPUs(machine *numa.Topology) ([]numa.CPU, error) {
	if !c.hasCPUs {
		return machine.CPUs, nil
	}
	if len(c.cpus) == 0 {
		return nil, errors.New("sched: the set of CPUs is empty")
	}
	for _, id := range c.cpus {
		if _, ok := machine.CPU(id); !ok {
			return nil, fmt.Errorf("sched: CPU %d is not one on which this process may run", id)
		}
	}
	var cores, siblings []numa.CPU
	taken := map[int]bool{}
	for _, cpu := range machine.CPUs {
		switch {
		case !slices.Contains(c.cpus, cpu.ID):
		case taken[cpu.Core]:
			siblings = append(siblings, cpu)
		default:
			cores, taken[cpu.Core] = append(cores, cpu), true
		}
	}
	return append(cores, siblings...), nil
}
