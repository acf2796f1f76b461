package main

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

// record runs work under every recording that the flags ask for.
func (a *app) record(ctx context.Context, work func(context.Context) error) error {
	return a.profileCPU(ctx, func(ctx context.Context) error { return a.traceTasks(ctx, work) })
}

// profileCPU writes the profile even if the work fails, since "no" is an answer too.
func (a *app) profileCPU(ctx context.Context, work func(context.Context) error) error {
	path := a.flags.cpuProfile
	if path == "" {
		return work(ctx)
	}
	if err := checkWritable(path); err != nil {
		return err
	}
	// The profiler drops write errors, so it writes to memory.
	var profile bytes.Buffer
	if err := pprof.StartCPUProfile(&profile); err != nil {
		return err
	}
	err := work(ctx)
	pprof.StopCPUProfile()
	return errors.Join(err, writeTo(path, func(w io.Writer) error {
		_, err := profile.WriteTo(w)
		return err
	}))
}

// traceTasks records work if --trace asks. The trace is written even if the work
// fails, since "no" is an answer too.
func (a *app) traceTasks(ctx context.Context, work func(context.Context) error) error {
	if a.flags.trace == "" {
		return work(ctx)
	}
	if err := checkWritable(a.flags.trace); err != nil {
		return err
	}
	t, err := trace.Record(ctx, work)
	t.Title, t.Workers = "pluqpar "+strings.Join(os.Args[1:], " "), max(t.Workers, a.pool.Workers())
	return errors.Join(err, a.saveTrace(t))
}

// saveTrace writes t to the path of --trace, if there is one.
func (a *app) saveTrace(t *trace.Trace) error {
	if a.flags.trace == "" {
		return nil
	}
	return writeTo(a.flags.trace, t.Write)
}

func (a *app) checkOutputs() error {
	return errors.Join(checkWritable(a.flags.output), checkWritable(a.flags.trace))
}
