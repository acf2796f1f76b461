package sim

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/numa"
	"github.com/pluqpar/pluqpar/sched"
)

const mebibyte = 1 << 20

// transferDelay returns how much longer it takes to move a MiB that the other of
// two workers wrote last. They take turns to pass twice over a buffer, and only the
// second pass finds it at home. It exceeds the L2 cache, as most tasks' data does.
func transferDelay(ctx context.Context, pool *sched.Pool) (time.Duration, error) {
	caches := numa.Caches()
	buffer := make([]byte, min(2*caches.L2, caches.L3))
	pass := func() time.Duration {
		const line = 64
		start := time.Now()
		for i := 0; i < len(buffer); i += line {
			buffer[i]++
		}
		return time.Since(start)
	}
	const warmUp, turns = 2, 15
	var turn atomic.Int32
	var extra []time.Duration
	g := dag.New()
	for first := range int32(2) {
		g.Add(func(ctx context.Context) error {
			for own := first; own < warmUp+turns; own += 2 {
				if err := spinUntil(ctx, func() bool { return turn.Load() == own }); err != nil {
					return err
				}
				away := pass()
				extra = append(extra, away-pass())
				turn.Add(1)
			}
			return nil
		})
	}
	if err := pool.Run(ctx, g); err != nil {
		return 0, err
	}
	median := slices.Sorted(slices.Values(extra[warmUp:]))[turns/2]
	moved := 2 * time.Duration(len(buffer)) // read and written
	return min(max(median, 0)*mebibyte/moved, maxCost), nil
}
