package traceview

import (
	"fmt"
	"io"
	"math"
	"strings"
)

// A lane is one row of the chart. It keeps time by pixel column, not by task,
// which bounds its size.
type lane struct {
	label   string
	height  int
	coarse  bool    // its columns are two pixels wide
	full    float64 // how many tasks at once fill its height
	columns [plotWidth][len(palette)]float64
}

// add paints a task, whose ends are in pixels.
func (l *lane) add(from, to float64, colour int) {
	for x := int(from); x < plotWidth && float64(x) < to; x++ {
		l.columns[x][colour] += min(to, float64(x+1)) - max(from, float64(x))
	}
}

// A bar is a column as drawn: as high as it is busy, in the colour that has
// most of its time.
type bar struct{ colour, height int }

func (l *lane) bar(x int) bar {
	column := l.columns[x]
	if l.coarse {
		for colour, share := range l.columns[x^1] {
			column[colour] = (column[colour] + share) / 2
		}
	}
	var b bar
	var busy float64
	for colour, share := range column {
		if busy += share; share > column[b.colour] {
			b.colour = colour
		}
	}
	if busy > 0 {
		b.height = min(max(int(math.Round(busy/l.full*float64(l.height))), 1), l.height)
	}
	return b
}

// write draws the lane with its top at y.
func (l *lane) write(w io.Writer, y int) {
	var paths [len(palette)]strings.Builder
	for x := 0; x < plotWidth; {
		b, from := l.bar(x), x
		for x < plotWidth && l.bar(x) == b {
			x++
		}
		if b.height > 0 {
			fmt.Fprintf(&paths[b.colour], "M%d 0v-%dh%dV0", from, b.height, x-from)
		}
	}
	fmt.Fprintf(w, `<g transform="translate(0 %d)"><path class="idle" d="M0 0v-%dh%dV0"/>`, y+l.height, l.height, plotWidth)
	for colour := range paths {
		if paths[colour].Len() > 0 {
			fmt.Fprintf(w, `<path fill="%s" d="%s"/>`, palette[colour], paths[colour].String())
		}
	}
	fmt.Fprintln(w, "</g>")
}
