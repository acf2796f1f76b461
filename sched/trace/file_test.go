package trace_test

import (
	"bytes"
	"errors"
	"os"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/pluqpar/pluqpar/sched/trace"
)

const us = time.Microsecond

// sample is what testdata/version1.json holds. That file is never rewritten:
// every later version of the package must read it.
func sample() *trace.Trace {
	return &trace.Trace{Title: `a "small" <run>`, Workers: 2, Tasks: []trace.Task{
		{Kind: "caller", Parent: trace.NoParent, Worker: trace.Caller, End: 10 * us},
		{Name: "split", Kind: "plan", Parent: 0, Start: 20 * us, End: 25*us + 1},
		{Name: "left", Kind: "mm", Parent: 1, Priority: 31, Start: 26 * us, End: 126 * us},
		{Name: "right ✓", Kind: "mm", Parent: 1, Worker: 1, Start: 30 * us, End: 70 * us, Stolen: true},
		{Parent: 0, After: []int{1}, Priority: 4, Start: 127 * us, End: 147 * us},
		{Kind: "caller", Parent: trace.NoParent, After: []int{0}, Worker: trace.Caller, Start: 147 * us, End: 150 * us},
	}}
}

func fixture(t testing.TB) string {
	t.Helper()
	data, err := os.ReadFile("testdata/version1.json")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func roundTrip(t *testing.T, want *trace.Trace) {
	t.Helper()
	var file bytes.Buffer
	if err := want.Write(&file); err != nil {
		t.Fatal(err)
	}
	if got, err := trace.Read(&file); err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("read back %+v, %v\nwant %+v", got, err, want)
	}
}

func TestVersion1StillOpens(t *testing.T) {
	got, err := trace.Read(strings.NewReader(fixture(t)))
	if err != nil || !reflect.DeepEqual(got, sample()) {
		t.Fatalf("read %+v, %v\nwant %+v", got, err, sample())
	}
}

func TestFileKeepsEverything(t *testing.T) {
	roundTrip(t, sample())
	roundTrip(t, &trace.Trace{Workers: 3, Simulated: true, Tasks: []trace.Task{}})

	long := &trace.Trace{Workers: 1}
	for start := time.Duration(1); start < 1<<49; start = start*3/2 + 1 {
		long.Tasks = append(long.Tasks, trace.Task{Name: "\x00\n\\", Parent: trace.NoParent, Start: start, End: 2*start + 1})
	}
	roundTrip(t, long)
}

func TestReadRefuses(t *testing.T) {
	good := fixture(t)
	edit := func(from, to string) string { return strings.Replace(good, from, to, 1) }
	for _, c := range []struct{ file, reason string }{
		{"", "empty"},
		{"1 2\n3 4\n", "not a pluqpar trace"},
		{`{"traceEvents":[]}`, "not a pluqpar trace"},
		{`{"otherData":{"format":"pluqpar trace","version":2,"workers":"new"},"traceEvents":7}`, "version 2"},
		{edit(`"version":1`, `"version":"1"`), "version is not"},
		{good + "{}", "at byte"},
		{edit(`"tasks":6`, `"tasks":9000000000`), "declares 9000000000 tasks and holds 6"},
		{edit(`"workers":2`, `"workers":0`), "0 workers"},
		{edit(`"workers":2`, `"workers":1`), "task 3 ran on worker 1"},
		{edit(`"id":3`, `"id":2`), "two tasks have id 2"},
		{edit(`"id":3`, `"id":6`), "no id"},
		{edit(`"id":0`, `"Nr":0`), "no id"},
		{edit(`"ts":30,`, ``), "task 3 lacks"},
		{edit(`"ts":30`, `"ts":"30"`), "ts cannot be a string"},
		{edit(`"ts":30`, `"ts":1e300`), "task 3 runs from"},
		{edit(`"dur":40`, `"dur":-40`), "task 3 runs from"},
		{edit(`"priority":31`, `"priority":32`), "priority 32"},
		{edit(`"after":[1]`, `"after":[17]`), "task 17, which does not exist"},
		{edit(`"parent":1`, `"parent":-2`), "parent -2"},
		{edit(`"after":[1]`, `"after":[4]`), "cycle"},
		{edit(`"after":[1]`, `"after":[0]`), "cycle"}, // its parent is not done before it is
	} {
		if _, err := trace.Read(strings.NewReader(c.file)); err == nil || !strings.Contains(err.Error(), c.reason) {
			t.Errorf("got %v, want %q", err, c.reason)
		}
	}
}

func TestEveryTruncationIsNoticed(t *testing.T) {
	good := strings.TrimSpace(fixture(t))
	for n := 1; n < len(good); n++ {
		if _, err := trace.Read(strings.NewReader(good[:n])); err == nil || !strings.Contains(err.Error(), "cut off") {
			t.Fatalf("the first %d bytes give %v", n, err)
		}
	}
}

func TestFailuresArePassedOn(t *testing.T) {
	if _, err := trace.Read(iotest.ErrReader(os.ErrClosed)); !errors.Is(err, os.ErrClosed) {
		t.Errorf("Read: %v", err)
	}
	readOnly, err := os.Open("testdata/version1.json")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = readOnly.Close() }()
	if sample().Write(readOnly) == nil {
		t.Error("Write hid the file's error")
	}
}

func FuzzRead(f *testing.F) {
	f.Add(fixture(f))
	f.Fuzz(func(t *testing.T, file string) {
		read, err := trace.Read(strings.NewReader(file))
		if err != nil {
			return
		}
		if a, err := read.Analyze(); err != nil || a.Span > a.Work {
			t.Fatalf("Read accepted a trace that gives %+v, %v", a, err)
		}
	})
}
