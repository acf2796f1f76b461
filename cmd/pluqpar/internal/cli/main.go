// Package cli holds what all commands share: flags, input, output, progress,
// signals and exit codes. It knows no command.
package cli

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"

	"go.uber.org/automaxprocs/maxprocs"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/crew"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/progress"
	"github.com/pluqpar/pluqpar/internal/cgroup"
	"github.com/pluqpar/pluqpar/internal/memlimit"
)

// Main runs the command that the program's arguments name, and ends the
// process. Release is the version, or empty to take it from the build.
func Main(release string, groups []Group, cluster Cluster) {
	followCPUQuota()
	memlimit.BoundGarbage()

	a := &App{Version: version(release), Console: progress.NewConsole(os.Stderr), cluster: cluster}
	joined, warning, err := crew.Join()
	ctx, root, end := context.Background(), NewRoot(a, groups), watchSignals(a.Console, joined)
	if a.Crew = joined; warning != "" {
		a.Warnf("%s", warning)
	}
	command := root
	switch {
	case err != nil:
		err = asFailure(err)
	case joined.Follows():
		err = asFailure(a.follow(ctx, root))
	default:
		command, err = root.ExecuteContextC(ctx)
	}
	end(explain(command, err))
}

// followCPUQuota rounds a cgroup's quota down, since workers are always busy.
func followCPUQuota() {
	round := func(quota float64) int { return min(int(quota), runtime.NumCPU()) }
	_, _ = maxprocs.Set(maxprocs.RoundQuotaFunc(round)) // on failure the runtime's own choice stands

	// maxprocs reads only the process's own group, and a parent's quota binds too.
	if quota, ok := cgroup.CPUQuota(); ok && os.Getenv("GOMAXPROCS") == "" {
		runtime.GOMAXPROCS(max(1, round(quota)))
	}
}

func version(name string) string {
	if build, ok := debug.ReadBuildInfo(); ok && name == "" {
		name = build.Main.Version
	}
	return fmt.Sprintf("%s %s %s/%s", name, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
