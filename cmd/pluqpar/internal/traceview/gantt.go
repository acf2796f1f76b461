package traceview

import (
	"bufio"
	"cmp"
	"fmt"
	"html"
	"io"
	"slices"
	"time"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/plain"
	"github.com/pluqpar/pluqpar/sched/trace"
)

// Lengths are in pixels.
const (
	plotWidth   = 960
	left, top   = 150, 104
	right       = 30
	sectionGap  = 24
	phaseHeight = 14
	labelHeight = 12 // lanes lower than this are labelled only now and then
	minOutline  = 4  // narrower tasks get no outline or tooltip

	maxWorkerLanes = 64 // more workers share lanes
	maxFineLanes   = 32
	maxOutlines    = 500
)

const ganttStyle = `.gantt text{font:12px sans-serif;fill:#333}.gantt .title{font-size:16px;font-weight:bold}` +
	`.gantt .heading{fill:#666;font-style:italic}.idle{fill:#f2f2f2}.tick{stroke:#0002}` +
	`.tasks rect{fill:transparent;stroke:#fff;stroke-width:.6}.tasks rect:hover{fill:#0003}`

// A chart is a Gantt chart being laid out.
type chart struct {
	*View
	elapsed  time.Duration
	sections []section
	workers  []*lane // by worker, the caller first
	tops     map[*lane]int
	height   int
}

type section struct {
	heading string
	lanes   []*lane
}

// WriteGantt draws time from left to right as SVG: a lane for each worker, one
// for the critical path, and one for each of the outermost named tasks.
func (v *View) WriteGantt(out io.Writer) error {
	c := &chart{View: v, elapsed: max(v.Elapsed(), 1), tops: make(map[*lane]int)}
	c.addWorkers()
	c.addCriticalPath()
	c.addPhases()

	w := bufio.NewWriter(out)
	title := html.EscapeString(plain.Clip(plain.Text(cmp.Or(v.Title, "Trace")), 120))
	fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" class="gantt" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d">`+"\n", left+plotWidth+right, top+c.height)
	fmt.Fprintf(w, `<title>%s</title><style>%s</style><rect width="100%%" height="100%%" fill="#fff"/>`+"\n", title, ganttStyle)
	fmt.Fprintf(w, `<text class="title" x="16" y="26">%s</text><text x="16" y="46">`, title)
	for _, fact := range v.Facts()[:4] {
		fmt.Fprintf(w, `<tspan font-weight="bold">%s</tspan> %s&#8195;`, fact[0], fact[1])
	}
	fmt.Fprintln(w, "</text>")
	c.writeLegend(w)
	fmt.Fprintf(w, `<g transform="translate(%d %d)">`+"\n", left, top)
	for _, s := range c.sections {
		c.writeSection(w, s)
	}
	c.writeAxis(w)
	c.writeOutlines(w)
	fmt.Fprintln(w, "</g></svg>")
	return w.Flush()
}

func (c *chart) x(t time.Duration) float64 { return float64(t) / float64(c.elapsed) * plotWidth }

func (c *chart) paint(l *lane, i int) { l.add(c.x(c.Tasks[i].Start), c.x(c.Tasks[i].End), c.colour(i)) }

func (c *chart) addSection(heading string, lanes ...*lane) {
	for _, l := range lanes {
		c.tops[l] = c.height
		c.height += l.height + 1
	}
	c.height += sectionGap
	c.sections = append(c.sections, section{heading, lanes})
}

func (c *chart) addWorkers() {
	perLane := (c.Workers + maxWorkerLanes - 1) / maxWorkerLanes
	height := min(max(400*perLane/c.Workers, 6), 32)
	lanes := []*lane{{label: "caller", height: phaseHeight, full: 1}}
	c.workers = []*lane{lanes[0]}
	for first := 0; first < c.Workers; first += perLane {
		sharing := min(perLane, c.Workers-first)
		l := &lane{label: fmt.Sprintf("worker %d", first), height: height, coarse: c.Workers > maxFineLanes, full: float64(sharing)}
		if sharing > 1 {
			l.label = fmt.Sprintf("workers %d–%d", first, first+sharing-1)
		}
		if height < labelHeight && first/perLane%4 != 0 {
			l.label = ""
		}
		lanes, c.workers = append(lanes, l), append(c.workers, slices.Repeat([]*lane{l}, sharing)...)
	}
	for i := range c.Tasks {
		c.paint(c.laneOf(i), i)
	}
	c.addSection("", lanes...)
}

func (c *chart) laneOf(i int) *lane { return c.workers[c.Tasks[i].Worker-trace.Caller] }

func (c *chart) addCriticalPath() {
	l := &lane{label: "critical path", height: phaseHeight, full: 1}
	for _, i := range c.CriticalPath {
		c.paint(l, i)
	}
	c.addSection("the longest chain of tasks", l)
}

func (c *chart) addPhases() {
	names, of := c.phases()
	if len(names) == 0 {
		return
	}
	lanes := make([]*lane, len(names))
	for k, name := range names {
		lanes[k] = &lane{label: plain.Clip(plain.Text(name), 20), height: phaseHeight, full: 1}
	}
	for i, k := range of {
		if k != noPhase {
			c.paint(lanes[k], i)
		}
	}
	c.addSection("when each part was running, with all the tasks inside it", lanes...)
}
