package trace_test

import (
	"reflect"
	"testing"
	"time"

	"github.com/pluqpar/pluqpar/sched/trace"
)

func analyze(t *testing.T, recorded *trace.Trace) *trace.Analysis {
	t.Helper()
	a, err := recorded.Analyze()
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func TestAnalysisOfTheSample(t *testing.T) {
	want := &trace.Analysis{
		Work: 178*us + 1, Span: 138*us + 1, Idle: 135*us - 1, Steals: 1,
		CriticalPath: []int{0, 1, 2, 4, 5},
		Kinds: []trace.KindTime{
			{Kind: "mm", Tasks: 2, Work: 140 * us, Critical: 100 * us},
			{Kind: "", Tasks: 1, Work: 20 * us, Critical: 20 * us},
			{Kind: "caller", Tasks: 2, Work: 13 * us, Critical: 13 * us},
			{Kind: "plan", Tasks: 1, Work: 5*us + 1, Critical: 5*us + 1},
		},
	}
	if got := analyze(t, sample()); !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestEmptyTrace(t *testing.T) {
	if a := analyze(t, &trace.Trace{Workers: 1}); a.Span != 0 || a.Parallelism() != 1 {
		t.Errorf("got %+v", a)
	}
}

func TestDeepNesting(t *testing.T) {
	const depth = 50_000
	deep := &trace.Trace{Workers: 1}
	for i := range depth {
		deep.Tasks = append(deep.Tasks, trace.Task{Parent: i - 1, End: 1})
	}
	deep.Tasks = append(deep.Tasks, trace.Task{Parent: trace.NoParent, After: []int{0}, End: 1})
	if a := analyze(t, deep); a.Span != time.Duration(depth+1) {
		t.Errorf("span %d, want %d", a.Span, depth+1)
	}
}

func TestSerialize(t *testing.T) {
	original := sample()
	serial, edges := original.Serialize("left", "right ✓")
	if a := analyze(t, serial); edges != 1 || a.Span != a.Work {
		t.Errorf("%d edges leave a span of %v in %v of work", edges, a.Span, a.Work)
	}
	if !reflect.DeepEqual(original, sample()) {
		t.Error("the original changed")
	}
	if _, edges := original.Serialize("split", "left"); edges != 0 {
		t.Errorf("%d edges between tasks that are no siblings", edges)
	}
}
