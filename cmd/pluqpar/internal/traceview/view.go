// Package traceview shows a trace: as a summary, a Gantt chart, a graph and a
// profile. The pictures' sizes are bounded whatever the trace.
package traceview

import (
	"cmp"
	"slices"
	"time"

	"github.com/pluqpar/pluqpar/sched/trace"
)

// palette colours the kinds of task that have most work; the last colour serves
// all the rest. The colours stay apart under common colour blindness.
var palette = [...]string{"#4c8fc9", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#7fd0f0", "#c9bd25", "#999999"}

// usualKinds keep their places in palette, so that charts can be compared.
var usualKinds = []string{"mm", "pluq", "trsm", "permute", "plan", "add", "caller"}

// A View is a trace with what its renderings share.
type View struct {
	*trace.Trace
	*trace.Analysis
	roots    []int
	children [][]int
	topDown  []int           // every task, each after its parent
	total    []time.Duration // a task's work with its descendants'
	names    []string        // a task's name, or else that of its nearest named ancestor
	critical []bool
	colours  map[string]int // by kind, as places in palette
}

// New analyses t, which must not change afterwards.
func New(t *trace.Trace) (*View, error) {
	analysis, err := t.Analyze()
	if err != nil {
		return nil, err
	}
	n := len(t.Tasks)
	v := &View{
		Trace: t, Analysis: analysis,
		children: make([][]int, n), total: make([]time.Duration, n), names: make([]string, n),
		critical: make([]bool, n), colours: make(map[string]int),
	}
	for i, task := range t.Tasks {
		if task.Parent == trace.NoParent {
			v.roots = append(v.roots, i)
		} else {
			v.children[task.Parent] = append(v.children[task.Parent], i)
		}
	}
	v.topDown = append(v.topDown, v.roots...)
	for k := 0; k < len(v.topDown); k++ {
		i := v.topDown[k]
		v.topDown = append(v.topDown, v.children[i]...)
		if v.names[i] = t.Tasks[i].Name; v.names[i] == "" && t.Tasks[i].Parent != trace.NoParent {
			v.names[i] = v.names[t.Tasks[i].Parent]
		}
	}
	for k := n - 1; k >= 0; k-- {
		i := v.topDown[k]
		v.total[i] += t.Tasks[i].Duration()
		if parent := t.Tasks[i].Parent; parent != trace.NoParent {
			v.total[parent] += v.total[i]
		}
	}
	for _, i := range analysis.CriticalPath {
		v.critical[i] = true
	}
	v.chooseColours()
	return v, nil
}

func (v *View) chooseColours() {
	const rest = len(palette) - 1
	var taken [rest]bool
	var unusual []string
	for rank, k := range v.Kinds {
		switch place := slices.Index(usualKinds, k.Kind); {
		case rank >= rest:
			v.colours[k.Kind] = rest
		case place >= 0:
			v.colours[k.Kind], taken[place] = place, true
		default:
			unusual = append(unusual, k.Kind)
		}
	}
	for _, kind := range unusual {
		place := slices.Index(taken[:], false)
		v.colours[kind], taken[place] = place, true
	}
}

func (v *View) label(i int) string { return cmp.Or(v.names[i], v.Tasks[i].Kind, "task") }

func (v *View) colour(i int) int { return v.colours[v.Tasks[i].Kind] }

func kindLabel(kind string) string { return cmp.Or(kind, "(no kind)") }
