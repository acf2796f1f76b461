// Package pivotplot draws a rank profile matrix as SVG.
package pivotplot

import (
	"bufio"
	"fmt"
	"io"
	"iter"
)

// Lengths are in pixels.
const (
	maxSide   = 640
	minSide   = 48 // the short side of a thin matrix is stretched to this
	maxCell   = 40
	minCell   = 2 // rows share cells rather than get less, which bounds the file's size
	left, top = 96, 104
	margin    = 44
	minWidth  = 480
	stripGap  = 4
	strip     = 8 // thickness of the profile strips
)

const style = `text{font:12px sans-serif;fill:#333}.title{font-size:16px;font-weight:bold}` +
	`.frame{fill:none;stroke:#888}.grid{stroke:#e6e6e6}.track{fill:#eee}.pivots{fill:#14467a}.profile{fill:#d9730d}`

// A Plot is a matrix's shape and the positions of its pivots.
type Plot struct {
	Title      string // free of XML markup
	Rows, Cols int
	Origin     int                 // the label of the first row and column
	Pivots     iter.Seq2[int, int] // row and column, from 0
}

// WriteSVG draws the pivots, with the two rank profiles as strips along the
// sides. The picture's size in bytes is bounded whatever the matrix.
func (p Plot) WriteSVG(out io.Writer) error {
	longest := max(p.Rows, p.Cols, 1)
	y, x := newAxis(p.Rows, longest), newAxis(p.Cols, longest)
	pivots, rowProfile, colProfile := newGrid(y.cells, x.cells), newGrid(y.cells, 1), newGrid(1, x.cells)
	for row, col := range p.Pivots {
		i, j := y.cell(row), x.cell(col)
		pivots[i][j], rowProfile[i][0], colProfile[0][j] = true, true, true
	}

	w := bufio.NewWriter(out)
	width, height := max(left+x.pixels+margin, minWidth), top+y.pixels+margin
	fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d">`+"\n", width, height)
	fmt.Fprintf(w, `<title>%s</title><style>%s</style><rect width="100%%" height="100%%" fill="#fff"/>`+"\n", p.Title, style)
	fmt.Fprintf(w, `<text class="title" x="16" y="28">%s</text>`+"\n", p.Title)
	fmt.Fprintf(w, `<text x="16" y="48">%s</text>`+"\n", legend(y, x))
	fmt.Fprintf(w, `<g transform="translate(%d %d)" shape-rendering="crispEdges">`+"\n", left, top)
	p.writeTicks(w, y, x)
	for _, s := range []struct {
		marks grid
		area  box
	}{
		{rowProfile, box{-stripGap - strip, 0, strip, y.pixels}},
		{colProfile, box{0, -stripGap - strip, x.pixels, strip}},
	} {
		s.area.write(w, "track")
		s.marks.write(w, "profile", s.area)
	}
	matrix := box{0, 0, x.pixels, y.pixels}
	matrix.write(w, "frame")
	pivots.write(w, "pivots", matrix)
	fmt.Fprintln(w, "</g></svg>")
	return w.Flush()
}

func legend(y, x axis) string {
	const text = `<tspan class="pivots">■</tspan> pivots  <tspan class="profile" dx="12">■</tspan> row and column rank profiles`
	if y.cells >= y.length && x.cells >= x.length {
		return text
	}
	return text + fmt.Sprintf(`<tspan x="16" dy="16">A mark is a block of up to %d × %d entries that holds a pivot.</tspan>`, y.perCell(), x.perCell())
}

func (p Plot) writeTicks(w io.Writer, y, x axis) {
	const offset = stripGap + strip + 6
	for label, at := range y.ticks(int64(p.Origin), 32) {
		fmt.Fprintf(w, `<path class="grid" d="M0 %.1fh%d"/><text x="%d" y="%.1[1]f" dy="4" text-anchor="end">%[4]d</text>`+"\n", at, x.pixels, -offset, label)
	}
	for label, at := range x.ticks(int64(p.Origin), 80) {
		fmt.Fprintf(w, `<path class="grid" d="M%.1f 0v%d"/><text x="%.1[1]f" y="%[3]d" text-anchor="middle">%[4]d</text>`+"\n", at, y.pixels, -offset, label)
	}
}
