// Package mpitest starts jobs for tests, with the MPI that the test was built for.
package mpitest

import (
	"context"
	"os"
	"os/exec"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"time"
)

// Env lets a job of any size run on this machine, also for root, and keeps it off the network.
var Env = []string{
	"OMPI_ALLOW_RUN_AS_ROOT=1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1", "OMPI_MCA_rmaps_base_oversubscribe=1",
	"OMPI_MCA_hwloc_base_binding_policy=none", "OMPI_MCA_pml=ob1", "OMPI_MCA_btl=self,vader",
	"OMPI_MCA_btl_vader_single_copy_mechanism=none", "OMPI_MCA_oob_tcp_if_include=lo", "OMPI_MCA_plm=isolated",
	"OMPI_MCA_odls_base_sigkill_timeout=0",
	"UCX_TLS=self,sm", "UCX_LOG_LEVEL=error",
}

// Tags returns the build tags of the running test.
func Tags() string {
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range build.Settings {
			if setting.Key == "-tags" {
				return setting.Value
			}
		}
	}
	return "mpi"
}

// Launcher returns Debian's name for the mpirun that the tags ask for, or else the one on the path.
func Launcher() string {
	for tag, name := range map[string]string{"ompi": "mpirun.openmpi", "mpich": "mpirun.mpich"} {
		if _, err := exec.LookPath(name); err == nil && slices.Contains(strings.Split(Tags(), ","), tag) {
			return name
		}
	}
	return "mpirun"
}

// Command returns a run of the launcher, which takes its processes with it when ctx is done.
func Command(ctx context.Context, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, Launcher(), args...)
	command.Env = append(os.Environ(), Env...)
	command.Cancel = func() error { return command.Process.Signal(syscall.SIGTERM) }
	command.WaitDelay = 10 * time.Second
	return command
}
