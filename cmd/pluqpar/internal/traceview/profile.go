package traceview

import (
	"io"
	"slices"

	"github.com/google/pprof/profile"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/plain"
	"github.com/pluqpar/pluqpar/sched/trace"
)

// maxFrames bounds a stack. Tasks nested deeper count towards their ancestor.
const maxFrames = 128

// A stack is a path of names from a root of the trace.
type stack struct {
	frames  []*profile.Location // innermost first
	inner   map[string]*stack
	samples map[string]*profile.Sample // by kind
}

type profiler struct {
	profile.Profile
	locations map[string]*profile.Location
}

// WriteProfile writes a profile for go tool pprof. A task's stack is its kind,
// its name and its ancestors' names. Its values are 1, its time if it is on the
// critical path, and its time.
func (v *View) WriteProfile(w io.Writer) error {
	p := &profiler{locations: make(map[string]*profile.Location)}
	p.SampleType = []*profile.ValueType{
		{Type: "tasks", Unit: "count"}, {Type: "span", Unit: "nanoseconds"}, {Type: "work", Unit: "nanoseconds"},
	}
	p.DefaultSampleType, p.DurationNanos = "work", int64(v.Elapsed())
	p.Comments = []string{plain.Text(v.Title)}
	// With functions declared present, pprof does not look for a binary.
	p.Mapping = []*profile.Mapping{{ID: 1, HasFunctions: true}}

	root, stacks := new(stack), make([]*stack, len(v.Tasks))
	for _, i := range v.topDown {
		task, s := v.Tasks[i], root
		if task.Parent != trace.NoParent {
			s = stacks[task.Parent]
		}
		if task.Name != "" && len(s.frames) < maxFrames {
			s = p.push(s, task.Name)
		}
		stacks[i] = s
		values := p.sample(s, task.Kind).Value
		values[0]++
		if v.critical[i] {
			values[1] += int64(task.Duration())
		}
		values[2] += int64(task.Duration())
	}
	return p.Write(w)
}

func (p *profiler) push(s *stack, name string) *stack {
	if s.inner == nil {
		s.inner = make(map[string]*stack)
	}
	if s.inner[name] == nil {
		s.inner[name] = &stack{frames: p.above(s, name)}
	}
	return s.inner[name]
}

func (p *profiler) sample(s *stack, kind string) *profile.Sample {
	if s.samples == nil {
		s.samples = make(map[string]*profile.Sample)
	}
	if s.samples[kind] == nil {
		s.samples[kind] = &profile.Sample{
			Location: p.above(s, kindLabel(kind)),
			Value:    make([]int64, len(p.SampleType)),
			Label:    map[string][]string{"kind": {plain.Text(kindLabel(kind))}},
		}
		p.Sample = append(p.Sample, s.samples[kind])
	}
	return s.samples[kind]
}

// above returns the frames of s with one more on top.
func (p *profiler) above(s *stack, name string) []*profile.Location {
	if p.locations[name] == nil {
		id := uint64(len(p.Location) + 1)
		// Without a SystemName, pprof does not take "PLUQ(F)" for C++ and shorten it.
		function := &profile.Function{ID: id, Name: plain.Text(name)}
		p.locations[name] = &profile.Location{ID: id, Mapping: p.Mapping[0], Line: []profile.Line{{Function: function}}}
		p.Function, p.Location = append(p.Function, function), append(p.Location, p.locations[name])
	}
	return slices.Concat([]*profile.Location{p.locations[name]}, s.frames)
}
