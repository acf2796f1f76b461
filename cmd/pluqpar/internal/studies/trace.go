package studies

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/plain"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/scaling"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/traceview"
	"github.com/pluqpar/pluqpar/internal/compressed"
	"github.com/pluqpar/pluqpar/sched/sim"
	"github.com/pluqpar/pluqpar/sched/trace"
)

// drawings are the renderings of a trace, by the extension of -o.
var drawings = map[string]func(*traceview.View, io.Writer) error{
	".svg":   (*traceview.View).WriteGantt,
	".dot":   (*traceview.View).WriteDOT,
	".pprof": (*traceview.View).WriteProfile,
}

// Trace is the command that explains a recorded run.
func Trace(a *cli.App) *cobra.Command {
	var simulated *machine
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
		Args: cli.Takes("TRACE"),
		RunE: a.RunUnrecorded(func(ctx context.Context, args []string) error {
			return a.ProfileCPU(ctx, func(ctx context.Context) error { return explainTrace(ctx, a, args[0], simulated) })
		}),
	}
	simulated = declareMachine(command)
	return command
}

func explainTrace(ctx context.Context, a *cli.App, path string, simulated *machine) error {
	if err := simulated.check(); err != nil {
		return err
	}
	if err := a.CheckOutputs(); err != nil {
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
	if len(simulated.workers) > 0 {
		if view, err = replay(ctx, a, &result, simulated); err != nil {
			return err
		}
	}
	if err := a.SaveTrace(view.Trace); err != nil {
		return err
	}
	draw := drawings[cli.Extension(a.Flags.Output)]
	if draw == nil {
		return a.Print(result)
	}
	write := cli.WriteTo
	if cli.Extension(a.Flags.Output) == ".pprof" {
		write = cli.WriteProfileTo
	}
	if err := write(a.Flags.Output, func(w io.Writer) error { return draw(view, w) }); err != nil {
		return err
	}
	return a.PrintTo("", result)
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
	text, err := compressed.NewReader(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", cli.InputName(path), err)
	}
	defer text.Close()
	t, err := trace.Read(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", cli.InputName(path), err)
	}
	return t, nil
}

// replay adds a prediction for each count to r, and returns the last.
func replay(ctx context.Context, a *cli.App, r *traceReport, m *machine) (*traceview.View, error) {
	costs, err := m.costs(ctx, a)
	if err != nil {
		return nil, err
	}
	if costs.Bandwidth > 0 && r.view.Bytes == 0 {
		a.Warnf("no task of this trace recorded its bytes, so --bandwidth slows none")
	}
	var last *trace.Trace
	for _, workers := range m.workers {
		if last, err = sim.Run(r.view.Trace, workers, costs); err != nil {
			return nil, err
		}
		elapsed := max(last.Elapsed(), 1)
		run := replayReport{Workers: workers, Seconds: elapsed.Seconds(), Speedup: float64(r.view.Work) / float64(elapsed), Simulated: true}
		if costs.Bandwidth > 0 {
			run.Limit = scaling.LimitOf(r.view.Analysis, workers, costs.Bandwidth)
		}
		r.Runs = append(r.Runs, run)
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
	Workers   int           `json:"workers"`
	Seconds   float64       `json:"seconds"`
	Speedup   float64       `json:"speedup"` // over the trace's work
	Simulated bool          `json:"simulated"`
	Limit     scaling.Limit `json:"limited_by,omitzero"`
}

func (r traceReport) WriteText(w io.Writer) {
	tables := r.view.Tables()
	if r.Costs != nil {
		rows := [][]string{{"workers", "source", "elapsed", "work / elapsed"}}
		if r.Costs.Bandwidth > 0 {
			rows[0] = append(rows[0], "limit")
		}
		for _, run := range r.Runs {
			cells := []string{fmt.Sprint(run.Workers), "simulated", plain.Seconds(run.Seconds), fmt.Sprintf("%.2f", run.Speedup), string(run.Limit)}
			rows = append(rows, cells[:len(rows[0])])
		}
		tables = append(tables, rows, r.Costs.caveat())
	}
	plain.WriteTables(w, tables...)
}
