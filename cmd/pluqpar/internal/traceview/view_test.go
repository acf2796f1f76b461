package traceview

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/pprof/profile"

	"github.com/pluqpar/pluqpar/sched/trace"
)

const (
	ms      = time.Millisecond
	hostile = `</text><script>"\N&amp;` + "\x1b[2J\n\x00"
)

func view(t *testing.T, recorded *trace.Trace) *View {
	t.Helper()
	v, err := New(recorded)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

// small expands into F and G side by side; F has one unnamed tile.
func small(t *testing.T, nameOfG string) *View {
	return view(t, &trace.Trace{Title: nameOfG, Workers: 2, Tasks: []trace.Task{
		{Name: "all", Kind: "plan", Parent: trace.NoParent, End: ms},
		{Name: "F", Kind: "plan", Parent: 0, Start: ms, End: 2 * ms},
		{Kind: "mm", Parent: 1, Start: 2 * ms, End: 7 * ms},
		{Name: nameOfG, Kind: nameOfG, Parent: 0, Worker: 1, Start: ms, End: 5 * ms},
		{Name: "last", Kind: "mm", Parent: trace.NoParent, After: []int{0}, Start: 7 * ms, End: 10 * ms},
	}})
}

func render(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func wantAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %s in\n%s", part, text)
		}
	}
}

func TestCriticalPathTakesAncestorsNames(t *testing.T) {
	want := []string{"F", "mm", "1", "5.00 ms", "50.0%"}
	if got := small(t, "G").PathTable(); len(got) != 5 || !slices.Equal(got[1], want) {
		t.Errorf("got %q, want %q first", got, want)
	}
}

func TestGanttPlacesTasksAndPhases(t *testing.T) {
	v := small(t, "G")
	wantAll(t, render(t, v.WriteGantt),
		`d="M192 0v-32h768V0"`, // worker 0 multiplies from 2 ms to the end
		`<rect x="96.0" y="48" width="384.0" height="32"><title>G: 4.00 ms</title>`, ">10 ms<")
	if names, of := v.phases(); !slices.Equal(names, []string{"F", "G", "last"}) || !slices.Equal(of, []int{noPhase, 0, 0, 1, 2}) {
		t.Errorf("phases %q, %v", names, of)
	}
}

func TestDOTShowsEdgesFramesAndThePath(t *testing.T) {
	wantAll(t, render(t, small(t, "G").WriteDOT),
		"subgraph cluster0", "n0->n2 [style=dashed]", "->n1 [ltail=cluster0]",
		`n1 [label="last\n3.00 ms", fillcolor="#4c8fc980", color="#c00000"`, `n3 [label="G\n4.00 ms", fillcolor="#e69f0080"]`)
}

func TestProfileHoldsStacksWorkAndSpan(t *testing.T) {
	p, err := profile.ParseData([]byte(render(t, small(t, "G").WriteProfile)))
	if err != nil {
		t.Fatal(err)
	}
	got := make(map[string][]int64)
	for _, sample := range p.Sample {
		var stack string
		for _, location := range sample.Location {
			stack += location.Line[0].Function.Name + " "
		}
		got[stack] = sample.Value
	}
	want := map[string][]int64{
		"plan all ": {1, 1e6, 1e6}, "plan F all ": {1, 1e6, 1e6}, "mm F all ": {1, 5e6, 5e6},
		"G G all ": {1, 0, 4e6}, "mm last ": {1, 3e6, 3e6},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
}

func checkSVG(t *testing.T, svg string) {
	t.Helper()
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return
		}
		if element, ok := token.(xml.StartElement); err != nil || ok && element.Name.Local == "script" {
			t.Fatalf("%v, %v", token, err)
		}
	}
}

func TestNamesStayPlainText(t *testing.T) {
	v := small(t, hostile)
	checkSVG(t, render(t, v.WriteGantt))
	wantAll(t, render(t, v.WriteDOT), `label="</text><script>\"\\N&amp;amp;\\x1b[2J\\n\\x00\n4.00 ms"`)
	if text := fmt.Sprint(v.Tables()); strings.ContainsAny(text, "\x1b\n\x00") {
		t.Errorf("control characters in %q", text)
	}
}

func TestEmptyTraceIsDrawn(t *testing.T) {
	v := view(t, &trace.Trace{Workers: 1})
	svg := render(t, v.WriteGantt)
	checkSVG(t, svg)
	if all := svg + render(t, v.WriteDOT) + fmt.Sprint(v.Tables(), v.Summary()); strings.Contains(all, "NaN") {
		t.Errorf("NaN in %s", all)
	}
}

// Kinds that change at every pixel and long names that need escaping make the
// largest pictures. An HTML report holds two charts, and must stay under 2 MB.
func TestPicturesOfLargeTracesStaySmall(t *testing.T) {
	if testing.Short() {
		t.Skip("100,000 tasks")
	}
	for _, c := range []struct {
		workers int
		parent  func(i int) int
	}{
		{64, func(int) int { return trace.NoParent }},
		{64, func(i int) int { return i - 1 }},
		{1000, func(i int) int { return (i+7)/8 - 1 }},
	} {
		random := rand.New(rand.NewPCG(1, 2))
		large, free := &trace.Trace{Workers: c.workers}, make([]time.Duration, c.workers)
		for i := range 100_000 {
			task := trace.Task{Name: fmt.Sprint(i, strings.Repeat("&", 90)), Kind: fmt.Sprint(random.IntN(9)), Parent: c.parent(i), Worker: i % c.workers}
			task.Start = free[task.Worker] + time.Duration(random.IntN(500))
			if task.End = task.Start + time.Duration(random.IntN(1000)); i%101 == 0 {
				task.End += 6000
			}
			if task.Parent == trace.NoParent && i > 0 {
				task.After = []int{random.IntN(i)}
			}
			large.Tasks, free[task.Worker] = append(large.Tasks, task), task.End
		}
		v := view(t, large)
		svg, dot := render(t, v.WriteGantt), render(t, v.WriteDOT)
		checkSVG(t, svg)
		if len(svg) > 950_000 || len(dot) > 2_000_000 {
			t.Errorf("%d workers: the chart has %d bytes, the graph %d", c.workers, len(svg), len(dot))
		}
	}
}
