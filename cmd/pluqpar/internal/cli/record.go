package cli

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"runtime/pprof"
	"strings"

	"github.com/pluqpar/pluqpar/sched/trace"
)

// Record runs work under every recording that the flags ask for.
func (a *App) Record(ctx context.Context, work func(context.Context) error) error {
	return a.ProfileCPU(ctx, func(ctx context.Context) error { return a.traceTasks(ctx, work) })
}

// ProfileCPU writes the profile even if the work fails, since "no" is an answer too.
func (a *App) ProfileCPU(ctx context.Context, work func(context.Context) error) error {
	path := a.Flags.CPUProfile
	if path == "" {
		return work(ctx)
	}
	if err := CheckWritable(path); err != nil {
		return err
	}
	// The profiler drops write errors, so it writes to memory.
	var profile bytes.Buffer
	if err := pprof.StartCPUProfile(&profile); err != nil {
		return err
	}
	err := work(ctx)
	pprof.StopCPUProfile()
	return errors.Join(err, WriteProfileTo(path, func(w io.Writer) error {
		_, err := profile.WriteTo(w)
		return err
	}))
}

// traceTasks records work if --trace asks. The trace is written even if the work
// fails, since "no" is an answer too.
func (a *App) traceTasks(ctx context.Context, work func(context.Context) error) error {
	if a.Flags.Trace == "" {
		return work(ctx)
	}
	if err := CheckWritable(a.Flags.Trace); err != nil {
		return err
	}
	t, err := trace.Record(ctx, work)
	t.Title, t.Workers = "pluqpar "+strings.Join(os.Args[1:], " "), max(t.Workers, a.Pool.Workers())
	return errors.Join(err, a.SaveTrace(t))
}

// SaveTrace writes t to the path of --trace, if there is one.
func (a *App) SaveTrace(t *trace.Trace) error {
	if a.Flags.Trace == "" {
		return nil
	}
	return WriteTo(a.Flags.Trace, t.Write)
}

// CheckOutputs is CheckWritable for the paths of -o and --trace.
func (a *App) CheckOutputs() error {
	return errors.Join(CheckWritable(a.Flags.Output), CheckWritable(a.Flags.Trace))
}
