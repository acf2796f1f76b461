package studies

import (
	"context"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/plain"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/scaling"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/traceview"
	"github.com/pluqpar/pluqpar/sched/trace"
)

// charts are the drawings of a study, by the extension of -o.
var charts = map[string]func(scaling.Report, io.Writer) error{
	".svg":  scaling.Report.WriteSVG,
	".html": scaling.Report.WriteHTML,
	".htm":  scaling.Report.WriteHTML,
}

// scaleFlags are the flags of scale alone.
type scaleFlags struct {
	matrix    *recipeFlags
	simulated *machine
	measured  []int
	runs      int
	weak      bool
}

// Scale is the command that measures and predicts speed-ups.
func Scale(a *cli.App) *cobra.Command {
	command := &cobra.Command{
		Use:   "scale [FILE]",
		Short: "Measure and predict the speed-up on several numbers of workers",
		Long: `Time the decomposition of FILE, or of the matrix that gen would write, on several
numbers of workers. Speed-ups are taken against the best time on one.

--simulate N records on one worker the graph that N workers would get, and replays
it on N. Its row says whether the workers, the span or the memory is the limit, and
how far it is off if N workers were also timed. -o with a name in .svg plots the
speed-up, in .html writes a report with more charts, and in .csv the table.`,
		Example: `  pluqpar scale -p 1009 --size 4000 --rank 2000
  pluqpar scale -p 1009 --size 8000 --workers 1,2 --simulate 32,64 -o report.html
  pluqpar scale -p 1009 --size 8000 --workers 2 --simulate 2 --bandwidth measure
  pluqpar scale -p 1009 --size 2000 --weak`,
		Args: cli.Takes("[FILE]"),
	}
	f := &scaleFlags{matrix: declareRecipe(command), simulated: declareMachine(command)}
	defaults := *f.matrix
	set := command.Flags()
	set.VarP(cli.WorkerCounts(&f.measured), "workers", "w", "the numbers of workers to time (default: 1, 2, 4 and so on, up to the CPUs)")
	set.Var(cli.Count(&f.runs, "K", 1, math.MaxInt32), "runs", "how many runs for each row (default: 3, and more if they are short)")
	set.BoolVar(&f.weak, "weak", false, "grow the matrix with the workers, so that each has the same work")
	command.RunE = a.RunUnrecorded(func(ctx context.Context, args []string) error {
		if len(args) > 0 && (f.weak || *f.matrix != defaults) {
			return cli.UsageErrorf("a FILE is a given matrix: it goes without --size, --rows, --cols, --rank, --seed, --input and --weak")
		}
		return a.ProfileCPU(ctx, func(ctx context.Context) error { return scale(ctx, a, f, args) })
	})
	return command
}

func scale(ctx context.Context, a *cli.App, f *scaleFlags, args []string) error {
	if err := f.simulated.check(); err != nil {
		return err
	}
	if err := a.CheckOutputs(); err != nil {
		return err
	}
	cpus := a.Pool.Workers()
	measured := withOneWorker(f.measured, cpus)
	if most := slices.Max(measured); most > cpus {
		a.Warnf("%s will take turns on %s, which says nothing of a larger machine; --simulate predicts that",
			plain.Count(most, "worker"), plain.Count(cpus, "CPU"))
	}
	draw := charts[cli.Extension(a.Flags.Output)]
	e := &experiment{App: a, scaleFlags: f}
	if err := e.prepare(ctx, args); err != nil {
		return err
	}
	if err := e.run(ctx, measured, draw != nil || a.Flags.Trace != ""); err != nil {
		return err
	}
	if slices.ContainsFunc(e.series, func(s scaling.Series) bool { return s.Workers > 1 && s.Parallelism == 1 }) {
		a.Notef("a row of parallelism 1 is too short a job to share, so its speed-up is only noise")
	}
	if err := a.SaveTrace(e.lastMeasured); err != nil {
		return err
	}
	result := scaleReport{RankReport: e.subject, Study: scaling.New(f.weak, e.series), title: e.title}
	if len(f.simulated.workers) > 0 {
		result.Costs = reportCosts(e.costs)
	}
	var err error
	switch {
	case draw != nil:
		err = drawStudy(a, draw, result, e.lastMeasured, e.lastSimulated)
	case cli.Extension(a.Flags.Output) == ".csv":
		err = cli.WriteTo(a.Flags.Output, result.WriteCSV)
	default:
		return a.Print(result)
	}
	if err != nil {
		return err
	}
	return a.PrintTo("", result)
}

// withOneWorker returns the counts that were asked for, or else the powers of
// two up to cpus and cpus itself. They start with 1, the base of every speed-up.
func withOneWorker(counts []int, cpus int) []int {
	if counts == nil {
		for n := 2; n < cpus; n *= 2 {
			counts = append(counts, n)
		}
		counts = append(counts, cpus)
	}
	return slices.Compact(append([]int{1}, counts...))
}

// drawStudy uses those of the traces that are not nil.
func drawStudy(a *cli.App, draw func(scaling.Report, io.Writer) error, r scaleReport, traces ...*trace.Trace) error {
	info, err := describe(a)
	if err != nil {
		return err
	}
	var machine strings.Builder
	info.WriteText(&machine)
	page := scaling.Report{Study: r.Study, Title: r.title, Machine: machine.String(), Warnings: a.Warnings}
	if r.Costs != nil {
		page.Costs = strings.Join(r.Costs.sentences(), " ")
	}
	for _, t := range traces {
		if t == nil {
			continue
		}
		view, err := traceview.New(t)
		if err != nil {
			return err
		}
		page.Views = append(page.Views, view)
	}
	return cli.WriteTo(a.Flags.Output, func(w io.Writer) error { return draw(page, w) })
}

type scaleReport struct {
	cli.RankReport
	scaling.Study
	Costs *costsReport `json:"scheduler_costs,omitzero"`
	title string
}

func (r scaleReport) WriteText(w io.Writer) {
	tables := [][][]string{{{plain.Text(r.title)}}, r.Table()}
	if r.Costs != nil {
		tables = append(tables, r.Costs.caveat())
	}
	plain.WriteTables(w, tables...)
}
