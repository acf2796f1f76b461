package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"runtime/pprof"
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
