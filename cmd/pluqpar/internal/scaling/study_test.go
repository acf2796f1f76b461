package scaling

import (
	"strings"
	"testing"
	"time"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/traceview"
	"github.com/pluqpar/pluqpar/sched/trace"
)

const second = time.Second

// amdahl takes 16 s on one worker, a quarter of it serial.
func amdahl() Study {
	return New(false, []Series{
		{Workers: 1, Times: []time.Duration{20 * second, 16 * second, 17 * second}},
		{Workers: 12, Times: []time.Duration{5 * second}},
		{Workers: 3, Simulated: true, Times: []time.Duration{10 * second, 8 * second}, Parallelism: 4},
	})
}

func TestStrongScaling(t *testing.T) {
	var csv strings.Builder
	if err := amdahl().WriteCSV(&csv); err != nil {
		t.Fatal(err)
	}
	const want = "workers,seconds,speedup,simulated,efficiency,serial_fraction,repeats,median_seconds,worst_seconds,parallelism,rows,cols\n" +
		"1,16,1,false,1,,3,17,20,,,\n" +
		"3,8,2,true,0.666666666667,0.25,2,9,10,4,,\n" +
		"12,5,3.2,false,0.266666666667,0.25,1,5,5,,,\n"
	if csv.String() != want {
		t.Errorf("got\n%swant\n%s", &csv, want)
	}
	if got := strings.Join(amdahl().Table()[2], "|"); got != "3|simulated|8.00 s|25.0% of 2|2.00|67%|0.2500|4.0" {
		t.Errorf("the simulated row is %s", got)
	}
}

func TestWeakScaling(t *testing.T) {
	study := New(true, []Series{
		{Workers: 1, Times: []time.Duration{3 * second}, Rows: 10, Cols: 5, Load: 1},
		{Workers: 8, Times: []time.Duration{4 * second}, Rows: 20, Cols: 10, Load: 8},
	})
	if got := strings.Join(study.Table()[2], "|"); got != "8|measured|4.00 s|-|6.00|75%|20 x 10|-" {
		t.Errorf("the row is %s", got)
	}
}

func TestAPredictionIsComparedWithTheRealRun(t *testing.T) {
	table := New(false, []Series{
		{Workers: 1, Times: []time.Duration{8 * second}},
		{Workers: 2, Times: []time.Duration{5 * second}},
		{Workers: 2, Simulated: true, Times: []time.Duration{4 * second}, Limit: "workers"},
		{Workers: 8, Simulated: true, Times: []time.Duration{2 * second}, Limit: "span"},
	}).Table()
	for i, want := range []string{"limit|error", "-|-", "-|-", "workers|-20.0%", "span|-"} {
		if got := strings.Join(table[i][8:], "|"); got != want {
			t.Errorf("row %d ends in %s, want %s", i, got, want)
		}
	}
}

func TestTheLargestBoundIsTheLimit(t *testing.T) {
	graph := &trace.Analysis{Work: 8 * second, Span: second, Bytes: 300}
	for _, c := range []struct {
		workers   int
		bandwidth float64
		want      Limit
	}{{4, 0, "workers"}, {16, 0, "span"}, {2, 100, "workers"}, {4, 100, "memory"}, {16, 400, "span"}} {
		if got := LimitOf(graph, c.workers, c.bandwidth); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestPlotIsLogarithmic(t *testing.T) {
	if p := amdahl().plot(4); p.Ideal != "0,380 620,0 " || p.Bound != "0,380 310,190 620,190 " || p.Curves[0].Marks[0].Y != 285 {
		t.Errorf("got %+v", p)
	}
}

func TestReportIsSelfContainedAndEscaped(t *testing.T) {
	const name = `<script src="x">&`
	view, err := traceview.New(&trace.Trace{Title: name, Workers: 2, Tasks: []trace.Task{{Name: name, Kind: name, Parent: trace.NoParent, End: second}}})
	if err != nil {
		t.Fatal(err)
	}
	var page strings.Builder
	report := Report{Study: amdahl(), Title: name, Machine: name, Costs: name, Warnings: []string{name}, Views: []*traceview.View{view}}
	if err := report.WriteHTML(&page); err != nil {
		t.Fatal(err)
	}
	for _, part := range []string{"<script", `src="`, "href=", "url(", "NaN", "ZgotmplZ"} {
		if strings.Contains(page.String(), part) {
			t.Errorf("the page holds %s", part)
		}
	}
	for _, part := range []string{"<td>simulated</td>", `class="gantt"`, "work-span bound, 1.0", "<pre>&lt;script"} {
		if !strings.Contains(page.String(), part) {
			t.Errorf("the page lacks %s", part)
		}
	}
}
