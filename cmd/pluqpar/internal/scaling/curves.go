package scaling

import (
	"fmt"
	"math"
	"strings"
)

// The plotting area, in pixels. curves.svg.tmpl frames it.
const plotWidth, plotHeight = 620, 380

// A plot is the speed-up against the workers, both on logarithmic axes so that
// 2 real workers and 64 simulated ones can be read together.
type plot struct {
	Width, Height int
	XTicks        []tick
	YTicks        []tick
	Ideal, Bound  string // as the points of a polyline
	Curves        []curve

	// The axes run between these powers of two; the workers' starts at 2⁰.
	right, bottom, top float64
}

type tick struct {
	At    float64
	Label string
}

type curve struct {
	Source string
	Line   string
	Marks  []mark
}

// A mark is a run: its best repeat at Y, with a whisker down to its worst.
type mark struct {
	X, Y, WorstY float64
	Label        string
}

// plot bounds the speed-up by the given parallelism.
func (s Study) plot(parallelism float64) plot {
	p := plot{Width: plotWidth, Height: plotHeight, right: 1, top: 1}
	for _, r := range s.Runs {
		p.right = max(p.right, math.Ceil(math.Log2(float64(r.Workers))))
		p.top = max(p.top, p.right, math.Ceil(math.Log2(r.Speedup)))
		p.bottom = min(p.bottom, math.Floor(math.Log2(r.Speedup)))
	}
	for power := 0.0; power <= p.right; power++ {
		p.XTicks = append(p.XTicks, tick{p.x(math.Exp2(power)), fmt.Sprint(math.Exp2(power))})
	}
	for power := p.bottom; power <= p.top; power++ {
		p.YTicks = append(p.YTicks, tick{p.y(math.Exp2(power)), fmt.Sprintf("%.4g", math.Exp2(power))})
	}
	most := math.Exp2(p.right)
	knee := min(parallelism, most)
	p.Ideal = p.point(1, 1) + p.point(most, most)
	p.Bound = p.point(1, 1) + p.point(knee, knee) + p.point(most, knee)
	for _, source := range []string{"simulated", "measured"} {
		if c := p.curve(s.Runs, source); len(c.Marks) > 0 {
			p.Curves = append(p.Curves, c)
		}
	}
	return p
}

func (p plot) curve(runs []Run, source string) curve {
	c := curve{Source: source}
	var line strings.Builder
	for _, r := range runs {
		if r.source() == source {
			workers := float64(r.Workers)
			line.WriteString(p.point(workers, r.Speedup))
			c.Marks = append(c.Marks, mark{
				X: p.x(workers), Y: p.y(r.Speedup), WorstY: min(p.y(r.Speedup*r.Seconds/r.Worst), plotHeight),
				Label: fmt.Sprintf("%.3g", r.Speedup),
			})
		}
	}
	c.Line = line.String()
	return c
}

func (p plot) x(workers float64) float64 { return math.Round(math.Log2(workers) / p.right * plotWidth) }

func (p plot) y(speedup float64) float64 {
	return math.Round((p.top - math.Log2(speedup)) / (p.top - p.bottom) * plotHeight)
}

func (p plot) point(workers, speedup float64) string {
	return fmt.Sprintf("%g,%g ", p.x(workers), p.y(speedup))
}
