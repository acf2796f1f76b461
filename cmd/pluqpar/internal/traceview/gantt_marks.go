package traceview

import (
	"cmp"
	"fmt"
	"html"
	"io"
	"math"
	"slices"
	"time"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/plain"
)

func (c *chart) writeLegend(w io.Writer) {
	fmt.Fprint(w, `<text x="16" y="68">`)
	for place, k := range c.Kinds[:min(len(c.Kinds), len(palette))] {
		label := plain.Clip(plain.Text(kindLabel(k.Kind)), 16)
		if place == len(palette)-1 && len(c.Kinds) > len(palette) {
			label = "(others)"
		}
		fmt.Fprintf(w, `<tspan fill="%s">■</tspan> %s&#8195;`, palette[c.colours[k.Kind]], html.EscapeString(label))
	}
	fmt.Fprintln(w, `<tspan fill="#e4e4e4">■</tspan> idle</text>`)
}

func (c *chart) writeSection(w io.Writer, s section) {
	if s.heading != "" {
		fmt.Fprintf(w, `<text class="heading" x="4" y="%d">%s</text>`+"\n", c.tops[s.lanes[0]]-5, s.heading)
	}
	for _, l := range s.lanes {
		l.write(w, c.tops[l])
		if l.label != "" {
			fmt.Fprintf(w, `<text x="-8" y="%d" text-anchor="end">%s</text>`+"\n", c.tops[l]+l.height/2+4, html.EscapeString(l.label))
		}
	}
}

func (c *chart) writeAxis(w io.Writer) {
	step := tickStep(c.elapsed)
	unit, symbol := plain.Unit(c.elapsed)
	for t := time.Duration(0); t <= c.elapsed; t += step {
		fmt.Fprintf(w, `<path class="tick" d="M%.1f -4V%d"/><text x="%.1[1]f" y="-9" text-anchor="middle">%[3]g %s</text>`+"\n",
			c.x(t), c.height-sectionGap, float64(t)/float64(unit), symbol)
	}
}

// tickStep returns the round step that cuts length into at most ten parts.
func tickStep(length time.Duration) time.Duration {
	power := time.Duration(math.Pow10(max(int(math.Log10(float64(length)))-1, 0)))
	for _, factor := range []time.Duration{1, 2, 5} {
		if length <= 10*factor*power {
			return factor * power
		}
	}
	return 10 * power
}

// writeOutlines sets the longest tasks apart, and gives them tooltips.
func (c *chart) writeOutlines(w io.Writer) {
	var wide []int
	for i, task := range c.Tasks {
		if c.x(task.Duration()) >= minOutline && c.laneOf(i).full == 1 {
			wide = append(wide, i)
		}
	}
	slices.SortStableFunc(wide, func(i, j int) int { return cmp.Compare(c.Tasks[j].Duration(), c.Tasks[i].Duration()) })
	fmt.Fprintln(w, `<g class="tasks">`)
	for _, i := range wide[:min(len(wide), maxOutlines)] {
		task, l := c.Tasks[i], c.laneOf(i)
		fmt.Fprintf(w, `<rect x="%.1f" y="%d" width="%.1f" height="%d"><title>%s: %s</title></rect>`+"\n",
			c.x(task.Start), c.tops[l], c.x(task.Duration()), l.height, html.EscapeString(plain.Name(c.label(i))), plain.Duration(task.Duration()))
	}
	fmt.Fprintln(w, "</g>")
}
