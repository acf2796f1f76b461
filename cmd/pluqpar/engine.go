package main

import (
	"context"
	"runtime"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

// newPool starts a pool as the flags ask. No workers stands for the default.
func (a *app) newPool(workers int, extra ...sched.Option) (*sched.Pool, error) {
	options := []sched.Option{sched.WithPinning(a.flags.pinning)}
	if workers > 0 {
		options = append(options, sched.WithWorkers(workers))
		// An explicit count overrules a quota, or the workers would take turns.
		if wanted := min(workers, runtime.NumCPU()); wanted > runtime.GOMAXPROCS(0) {
			runtime.GOMAXPROCS(wanted)
		}
	}
	if a.flags.cpuProfile != "" {
		options = append(options, sched.WithProfileLabels())
	}
	return sched.NewPool(append(options, extra...)...)
}

// tilesOptions returns the flags as options. Call it after reserving memory,
// since what is left bounds the workspace.
func (a *app) tilesOptions() []tiles.Option {
	return append([]tiles.Option{
		tiles.WithPool(a.pool),
		tiles.WithStrassen(!a.flags.classical),
		tiles.WithWorkspace(a.budget.Left() / 2), // as much again may await the collector
	}, a.flags.kernel...)
}

// pluqOptions is tilesOptions for package pluq, followed by extra.
func (a *app) pluqOptions(extra ...pluq.Option) []pluq.Option {
	return append([]pluq.Option{
		pluq.WithPool(a.pool),
		pluq.WithTiles(a.tilesOptions()...),
		pluq.WithOrder(a.flags.order),
		pluq.WithCutoff(a.flags.cutoff),
	}, extra...)
}

// eliminate decomposes m in place, showing its progress.
func (a *app) eliminate(ctx context.Context, m *tiles.Matrix) (*pluq.Decomposition, error) {
	if err := a.reserveElimination(shapeOf(m)); err != nil {
		return nil, err
	}
	bar := a.startBar("eliminating")
	if bar == nil {
		return pluq.Decompose(ctx, m, a.pluqOptions()...)
	}
	defer bar.Stop()
	return pluq.Decompose(ctx, m, a.pluqOptions(pluq.WithProgress(bar.Set))...)
}
