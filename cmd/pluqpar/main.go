// Command pluqpar is exact Gaussian elimination modulo a prime, on every core.
// docs/cli.md is its manual.
//
// Each command has a file of its own and a line in root.go. The commands share
// an app, which holds the flags, the memory budget and the pool, and through
// which they read (input.go), eliminate (engine.go) and print (output.go).
package main

import (
	"context"
	"os"
	"runtime"

	"go.uber.org/automaxprocs/maxprocs"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/progress"
	"github.com/pluqpar/pluqpar/internal/memlimit"
)

func main() {
	followCPUQuota()
	memlimit.BoundGarbage()

	console := progress.NewConsole(os.Stderr)
	end := watchSignals(console)
	command, err := newRoot(&app{console: console}).ExecuteContextC(context.Background())
	end(explain(command, err))
}

// followCPUQuota rounds a cgroup's quota down, since workers are always busy.
func followCPUQuota() {
	round := func(quota float64) int { return min(int(quota), runtime.NumCPU()) }
	_, _ = maxprocs.Set(maxprocs.RoundQuotaFunc(round)) // on failure the runtime's own choice stands
}
