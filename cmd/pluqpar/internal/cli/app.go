package cli

import (
	"context"
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/crew"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/progress"
	"github.com/pluqpar/pluqpar/internal/memlimit"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// An App is what the commands share during one run.
type App struct {
	Version string
	Flags   Flags
	Console *progress.Console
	Budget  *memlimit.Budget
	Pool    *sched.Pool

	// Method names the way in which the input is held, and Warnings is what Warnf
	// has said. Both end the JSON of the result.
	Method   Method
	Warnings []string

	// LastRead describes the file that Read has last read.
	LastRead matio.Header

	// Crew is the processes that share the job, and Seats what each has of its
	// host. Both are nil for a job of one process.
	Crew  *crew.Crew
	Seats []crew.Seat

	cluster     Cluster
	stdinRead   bool
	modulusFrom string // the argument that named the modulus, if -p did not
}

// An Action is the body of a command.
type Action func(ctx context.Context, args []string) error

// Run makes a command's RunE. The body finds the budget and the pool ready, and
// is recorded as the flags ask. Its error gives exit code 1, unless it comes
// from UsageErrorf or AnswerNo.
func (a *App) Run(body Action) func(*cobra.Command, []string) error {
	return a.RunUnrecorded(func(ctx context.Context, args []string) error {
		return a.Record(ctx, func(ctx context.Context) error { return body(ctx, args) })
	})
}

// RunUnrecorded is Run for a body that calls Record itself, on part of its work.
func (a *App) RunUnrecorded(body Action) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, args []string) error {
		err := a.muster(command, args)
		if err == nil {
			err = a.SetUp()
		}
		if err == nil {
			defer a.Pool.Close()
			err = body(command.Context(), args)
		}
		return asFailure(err)
	}
}

// SetUp makes the budget and the pool that the flags ask for.
func (a *App) SetUp() (err error) {
	if err := a.Flags.checkExtension(); err != nil {
		return err
	}
	request := memlimit.Limit{Bytes: a.Flags.MaxMemory, Source: "--max-memory"}
	if a.Crew != nil {
		return a.takeSeat(request)
	}
	a.Budget = memlimit.NewBudget(memlimit.Detect(request))
	a.Pool, err = a.NewPool(a.Flags.Workers)
	return err
}

// ReleaseGarbage returns to the budget what nothing refers to any more.
func (a *App) ReleaseGarbage(bytes uint64) {
	runtime.GC()
	a.Budget.Release(bytes)
}

// Notef tells the user of something that is no result, unless --quiet.
func (a *App) Notef(format string, args ...any) {
	if !a.Flags.Quiet {
		a.Console.Println("note: " + Printable(fmt.Sprintf(format, args...)))
	}
}

// Warnf tells the user, even with --quiet, that the input or the result may not
// mean what it seems to.
func (a *App) Warnf(format string, args ...any) {
	warning := fmt.Sprintf(format, args...)
	a.Warnings = append(a.Warnings, warning)
	a.Console.Println("warning: " + Printable(warning))
}

// StartBar shows the progress of a stage until the bar is stopped. Off a
// terminal, and with --quiet, the bar does nothing.
func (a *App) StartBar(label string) *progress.Bar {
	if a.Flags.Quiet {
		return nil
	}
	return a.Console.Start(label)
}
