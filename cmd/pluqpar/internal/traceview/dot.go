package traceview

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/plain"
	"github.com/pluqpar/pluqpar/sched/trace"
)

// dotEscaper also hides ampersands, since Graphviz expands entities in labels.
var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, `&`, `&amp;`)

// WriteDOT writes the graph for Graphviz, with the critical path outlined in
// red and each subgraph in a frame. A large graph is folded: a box then stands
// for many tasks, and says for how many.
func (v *View) WriteDOT(out io.Writer) error {
	outermost, of := v.boxes()
	w := bufio.NewWriter(out)
	fmt.Fprintf(w, "digraph trace {\nlabel=\"%s\"; labelloc=t; fontname=Helvetica; compound=true\n", dotEscaper.Replace(plain.Name(v.Title)))
	fmt.Fprintln(w, `node [shape=box, style="filled,rounded", fontname=Helvetica, fontsize=11]`)
	for _, b := range outermost {
		v.writeBox(w, b)
	}
	drawn := make(map[[2]*box]bool)
	edge := func(from, to *box, attributes string) {
		if from != to && !drawn[[2]*box{from, to}] {
			drawn[[2]*box{from, to}] = true
			fmt.Fprintf(w, "n%d->n%d%s\n", from.id, to.id, attributes)
		}
	}
	for i, task := range v.Tasks {
		if task.Parent != trace.NoParent && len(task.After) == 0 {
			edge(of[task.Parent], of[i], " [style=dashed]")
		}
		for _, predecessor := range task.After {
			if from := of[predecessor]; len(from.inner) > 0 {
				edge(from.last(), of[i], fmt.Sprintf(" [ltail=cluster%d]", from.id))
			} else {
				edge(from, of[i], "")
			}
		}
	}
	fmt.Fprintln(w, "}")
	return w.Flush()
}

// last returns a box from the end of b's subgraph. An edge that leaves the
// frame starts there, so that its head is laid out below the frame.
func (b *box) last() *box {
	for len(b.inner) > 0 {
		b = b.inner[len(b.inner)-1]
	}
	return b
}

func (v *View) writeBox(w io.Writer, b *box) {
	first := b.tasks[0]
	name, work := v.label(first), b.work
	if slices.ContainsFunc(b.tasks, func(i int) bool { return v.label(i) != name }) {
		name = "(various)"
	}
	if len(b.inner) > 0 {
		work = v.Tasks[first].Duration()
		fmt.Fprintf(w, "subgraph cluster%d {\nlabel=\"\"; color=gray\n", b.id)
		defer fmt.Fprintln(w, "}")
	}
	details := plain.Duration(work)
	if b.count > 1 {
		details += " in " + plain.Count(b.count, "task")
	}
	outline := ""
	if b.critical {
		outline = `, color="#c00000", penwidth=2.5`
	}
	fmt.Fprintf(w, `n%d [label="%s\n%s", fillcolor="%s80"%s]`+"\n", b.id, dotEscaper.Replace(plain.Name(name)), details, palette[v.colour(first)], outline)
	for _, inner := range b.inner {
		v.writeBox(w, inner)
	}
}
