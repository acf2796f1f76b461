package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/progress"
	"github.com/pluqpar/pluqpar/internal/memlimit"
	"github.com/pluqpar/pluqpar/sched"
)

// An app is what the commands share during one run.
type app struct {
	flags   flags
	console *progress.Console
	budget  *memlimit.Budget
	pool    *sched.Pool

	stdinRead bool
}

// An action is the body of a command.
type action func(ctx context.Context, args []string) error

// run makes a command's RunE. The body finds the budget and the pool ready, and
// is recorded as the flags ask. Its error gives exit code 1, unless it comes
// from usageErrorf or answerNo.
func (a *app) run(body action) func(*cobra.Command, []string) error {
	return a.runUnrecorded(func(ctx context.Context, args []string) error {
		return a.record(ctx, func(ctx context.Context) error { return body(ctx, args) })
	})
}

// runUnrecorded is run for a body that calls record itself, on part of its work.
func (a *app) runUnrecorded(body action) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, args []string) error {
		err := a.setUp()
		if err == nil {
			defer a.pool.Close()
			err = body(command.Context(), args)
		}
		return asFailure(err)
	}
}

func (a *app) setUp() (err error) {
	if err := a.flags.checkExtension(); err != nil {
		return err
	}
	a.budget = memlimit.NewBudget(memlimit.Detect(memlimit.Limit{Bytes: a.flags.maxMemory, Source: "--max-memory"}))
	a.pool, err = a.newPool(a.flags.workers)
	return err
}

// notef tells the user of something that is no result, unless --quiet.
func (a *app) notef(format string, args ...any) {
	if !a.flags.quiet {
		a.console.Println("note: " + printable(fmt.Sprintf(format, args...)))
	}
}

// startBar shows the progress of a stage until the bar is stopped. Off a
// terminal, and with --quiet, the bar does nothing.
func (a *app) startBar(label string) *progress.Bar {
	if a.flags.quiet {
		return nil
	}
	return a.console.Start(label)
}
