package main

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/plain"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/traceview"
	"github.com/pluqpar/pluqpar/sched/sim"
	"github.com/pluqpar/pluqpar/sched/trace"
)

// drawings are the renderings of a trace, by the extension of -o.
var drawings = map[string]func(*traceview.View, io.Writer) error{
	".svg":   (*traceview.View).WriteGantt,
	".dot":   (*traceview.View).WriteDOT,
	".pprof": (*traceview.View).WriteProfile,
}

func traceCommand(a *app) *cobra.Command {
	var simulated []int
	command := &cobra.Command{
		Use:   "trace TRACE",
		Short: "Explain a recorded run: work, span and the critical path",
		Long: `Print the work, the span, the time by task kind and what the critical path is
made of, for a run that --trace recorded. -o with a name in .svg draws a Gantt
chart, in .dot the graph, and in .pprof writes a profile for go tool pprof.

--simulate replays the same graph on other numbers of workers. The last replay is
then what -o draws, and what --trace saves.`,
		Example: `  pluqpar trace run.json
  pluqpar trace run.json -o gantt.svg
  pluqpar trace run.json --simulate 8,64`,
		Args: takes("TRACE"),
		RunE: a.runUnrecorded(func(ctx context.Context, args []string) error {
			return a.profileCPU(ctx, func(ctx context.Context) error { return a.explainTrace(ctx, args[0], simulated) })
		}),
	}
	command.Flags().Var(workerCounts(&simulated), "simulate", "predict the time on these numbers of workers")
	return command
}

func (a *app) explainTrace(ctx context.Context, path string, simulated []int) error {
	if err := a.checkOutputs(); err != nil {
		return err
	}
	t, err := readTrace(path)
	if err != nil {
		return err
	}
	view, err := traceview.New(t)
	if err != nil {
		return err
	}
	result := traceReport{Summary: view.Summary(), view: view}
	if len(simulated) > 0 {
		if view, err = a.replay(ctx, &result, simulated); err != nil {
			return err
		}
	}
	if err := a.saveTrace(view.Trace); err != nil {
		return err
	}
	draw := drawings[extension(a.flags.output)]
	if draw == nil {
		return a.print(result)
	}
	if err := writeTo(a.flags.output, func(w io.Writer) error { return draw(view, w) }); err != nil {
		return err
	}
	return a.printTo("", result)
}

func readTrace(path string) (*trace.Trace, error) {
	file := os.Stdin
	if path != "-" {
		var err error
		if file, err = os.Open(path); err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }()
	}
	t, err := trace.Read(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", inputName(path), err)
	}
	return t, nil
}

// replay adds a prediction for each count to r, and returns the last.
func (a *app) replay(ctx context.Context, r *traceReport, counts []int) (*traceview.View, error) {
	costs, err := a.schedulerCosts(ctx)
	if err != nil {
		return nil, err
	}
	var last *trace.Trace
	for _, workers := range counts {
		if last, err = sim.Run(r.view.Trace, workers, costs); err != nil {
			return nil, err
		}
		elapsed := max(last.Elapsed(), 1)
		r.Runs = append(r.Runs, replayReport{workers, elapsed.Seconds(), float64(r.view.Work) / float64(elapsed), true})
	}
	r.Costs = reportCosts(costs)
	return traceview.New(last)
}

type traceReport struct {
	traceview.Summary
	Runs  []replayReport `json:"runs,omitzero"`
	Costs *costsReport   `json:"scheduler_costs,omitzero"`
	view  *traceview.View
}

type replayReport struct {
	Workers   int     `json:"workers"`
	Seconds   float64 `json:"seconds"`
	Speedup   float64 `json:"speedup"` // over the trace's work
	Simulated bool    `json:"simulated"`
}

func (r traceReport) writeText(w io.Writer) {
	tables := r.view.Tables()
	if r.Costs != nil {
		rows := [][]string{{"workers", "source", "elapsed", "work / elapsed"}}
		for _, run := range r.Runs {
			rows = append(rows, []string{fmt.Sprint(run.Workers), "simulated", plain.Seconds(run.Seconds), fmt.Sprintf("%.2f", run.Speedup)})
		}
		tables = append(tables, rows, r.Costs.caveat())
	}
	plain.WriteTables(w, tables...)
}
