package pivotplot

import (
	"fmt"
	"io"
)

// A box is a rectangle in pixels.
type box struct{ x, y, width, height int }

func (b box) write(w io.Writer, class string) {
	fmt.Fprintf(w, `<rect class="%s" x="%d" y="%d" width="%d" height="%d"/>`+"\n", class, b.x, b.y, b.width, b.height)
}

// A grid says which cells are marked. It has at least one row and one column.
type grid [][]bool

func newGrid(rows, cols int) grid {
	g := make(grid, rows)
	for i := range g {
		g[i] = make([]bool, cols)
	}
	return g
}

// write fills area with one path, which has a rectangle for each run of marks in a row.
func (g grid) write(w io.Writer, class string, area box) {
	fmt.Fprintf(w, `<path class="%s" transform="matrix(%.5g 0 0 %.5g %d %d)" d="`, class,
		float64(area.width)/float64(len(g[0])), float64(area.height)/float64(len(g)), area.x, area.y)
	for i, row := range g {
		for j := 0; j < len(row); j++ {
			start := j
			for j < len(row) && row[j] {
				j++
			}
			if j > start {
				fmt.Fprintf(w, "M%d %dh%dv1h-%[3]dz", start, i, j-start)
			}
		}
	}
	fmt.Fprintln(w, `"/>`)
}
