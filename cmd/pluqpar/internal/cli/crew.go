package cli

import (
	"context"
	"os"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/crew"
	"github.com/pluqpar/pluqpar/internal/memlimit"
	"github.com/pluqpar/pluqpar/tiles"
)

// A Cluster is the work that the processes of a crew can share.
type Cluster struct {
	// Declines names what keeps a command on one process, or returns "".
	Declines func(a *App, command string, args []string) string

	// Follow is the whole life of a process other than the first.
	Follow func(context.Context, *App) error
}

func (a *App) member(command *cobra.Command) crew.Member {
	m := crew.Member{Version: a.Version, Command: command.Name(), Modulus: "no -p", Workers: a.Flags.Workers}
	if a.Flags.Rational || a.Flags.Field != (tiles.Field{}) {
		m.Modulus = Shape{Field: a.Flags.Field}.FieldName()
	}
	return m
}

// follow runs no command. It takes only the flags from the command line.
func (a *App) follow(ctx context.Context, root *cobra.Command) error {
	command, args, err := root.Find(os.Args[1:])
	if err == nil {
		err = command.ParseFlags(args)
	}
	self := a.member(command)
	if err != nil {
		self.Complaint = err.Error()
	}
	if err := a.Crew.Report(ctx, self); err != nil {
		return err
	}
	return a.cluster.Follow(ctx, a)
}

// muster starts a command on the first process. It leaves a.Crew nil unless the
// others will take part.
func (a *App) muster(command *cobra.Command, args []string) error {
	c := a.Crew
	if c == nil {
		if warning := crew.CheckAlone(a.member(command)); warning != "" {
			a.Warnf("%s", warning)
		}
		return nil
	}
	seats, warning, err := c.Muster(command.Context(), a.member(command))
	if err != nil {
		return err
	}
	if what := a.cluster.Declines(a, command.Name(), args); what != "" {
		a.Notef("%s runs on one process, not on all %d", what, c.Size())
		a.Crew = nil
		return nil
	}
	if a.Seats = seats; warning != "" {
		a.Warnf("%s", warning)
	}
	return nil
}

// takeSeat is SetUp for a process that has its host's CPUs and memory only in part.
func (a *App) takeSeat(request memlimit.Limit) (err error) {
	seat := a.Seats[a.Crew.Index()]
	a.Budget = memlimit.NewBudget(memlimit.DetectShare(request, seat.Sharers))
	// One more thread serves the messages, or each would wait for a worker's time slice.
	runtime.GOMAXPROCS(max(runtime.GOMAXPROCS(0), min(seat.Workers, runtime.NumCPU())+1))
	a.Pool, err = a.NewPool(seat.Workers)
	return err
}
