package cli

import (
	"runtime"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

// NewPool starts a pool as the flags ask. No workers stands for the default.
func (a *App) NewPool(workers int, extra ...sched.Option) (*sched.Pool, error) {
	options := []sched.Option{sched.WithPinning(a.Flags.Pinning)}
	if workers > 0 {
		options = append(options, sched.WithWorkers(workers))
		// An explicit count overrules a quota, or the workers would take turns.
		if wanted := min(workers, runtime.NumCPU()); wanted > runtime.GOMAXPROCS(0) {
			runtime.GOMAXPROCS(wanted)
		}
	}
	if a.Flags.CPUProfile != "" {
		options = append(options, sched.WithProfileLabels())
	}
	return sched.NewPool(append(options, extra...)...)
}

// TilesOptions returns the flags as options. Call it after reserving memory,
// since what is left bounds the workspace.
func (a *App) TilesOptions() []tiles.Option {
	return append([]tiles.Option{
		tiles.WithPool(a.Pool),
		tiles.WithStrassen(!a.Flags.Classical),
		tiles.WithWorkspace(a.Budget.Left() / 2), // as much again may await the collector
	}, a.Flags.Kernel...)
}

// PluqOptions is TilesOptions for package pluq, followed by extra.
func (a *App) PluqOptions(extra ...pluq.Option) []pluq.Option {
	return append([]pluq.Option{
		pluq.WithPool(a.Pool),
		pluq.WithTiles(a.TilesOptions()...),
		pluq.WithOrder(a.Flags.Order),
		pluq.WithCutoff(a.Flags.Cutoff),
	}, extra...)
}
