package main

import (
	"fmt"
	"html"
	"math"
	"slices"
)

// The frame of a picture, in pixels.
const (
	pictureWidth, pictureHeight = 680, 340
	left, right, top, bottom    = 56, 560, 36, 290
)

var colours = []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7"}

// An axis spreads values from its first tick to its last over some pixels.
type axis struct {
	ticks    []float64
	from, to float64
	log      bool
}

func (a axis) place(value float64) float64 {
	first, last := a.ticks[0], a.ticks[len(a.ticks)-1]
	if a.log {
		value, first, last = math.Log(value), math.Log(first), math.Log(last)
	}
	return a.from + (a.to-a.from)*(value-first)/(last-first)
}

// newAxis has a tick at each power of two, or else at each multiple of 8.
func newAxis(least, most, from, to float64, log bool) axis {
	tick, next := 0.0, func(t float64) float64 { return t + 8 }
	if log {
		tick, next = math.Exp2(math.Floor(math.Log2(least))), func(t float64) float64 { return 2 * t }
	}
	ticks := []float64{tick}
	for len(ticks) < 2 || tick < most {
		tick = next(tick)
		ticks = append(ticks, tick)
	}
	return axis{ticks, from, to, log}
}

// draw returns an SVG file. It leaves out what a missing peer did not measure.
func (p *plot) draw(rows []row) (svg []byte) {
	var names []string
	curves, low, high := map[string][]point{}, point{x: 8, y: 1}, point{x: 8, y: 1}
	for _, r := range rows {
		for _, q := range p.points(r) {
			if q.y <= 0 || math.IsInf(q.y, 0) {
				continue
			}
			if !slices.Contains(names, q.curve) {
				names = append(names, q.curve)
			}
			curves[q.curve] = append(curves[q.curve], q)
			low.x, low.y, high.x, high.y = min(low.x, q.x), min(low.y, q.y), max(high.x, q.x), max(high.y, q.y)
		}
	}
	across, up := newAxis(low.x, high.x, left, right, p.logAcross), newAxis(low.y, high.y, bottom, top, true)

	add := func(format string, args ...any) { svg = fmt.Appendf(svg, format+"\n", args...) }
	text := func(x, y float64, anchor, colour, words string) {
		add(`<text x="%.1f" y="%.1f" text-anchor="%s" fill="%s">%s</text>`, x, y, anchor, colour, html.EscapeString(words))
	}
	add(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="13">`, pictureWidth, pictureHeight)
	add(`<rect width="100%%" height="100%%" fill="white"/>`)
	text((left+right)/2, top-16, "middle", "black", p.title)
	text((left+right)/2, bottom+38, "middle", "black", p.across)
	text(left-8, top-16, "end", "black", p.up)
	for _, tick := range across.ticks {
		add(`<path d="M%.1f %dV%d" stroke="#ddd"/>`, across.place(tick), top, bottom)
		text(across.place(tick), bottom+18, "middle", "black", fmt.Sprint(tick))
	}
	for _, tick := range up.ticks {
		add(`<path d="M%d %.1fH%d" stroke="#ddd"/>`, left, up.place(tick), right)
		text(left-8, up.place(tick)+4, "end", "black", fmt.Sprint(tick))
	}
	for i, name := range names {
		colour, corners := colours[i%len(colours)], ""
		for _, q := range curves[name] {
			corners += fmt.Sprintf(" %.1f,%.1f", across.place(q.x), up.place(q.y))
			add(`<circle cx="%.1f" cy="%.1f" r="3" fill="%s"><title>%g: %.3g</title></circle>`, across.place(q.x), up.place(q.y), colour, q.x, q.y)
		}
		add(`<polyline points="%s" fill="none" stroke="%s" stroke-width="2"/>`, corners[1:], colour)
		text(right+16, float64(top+12+20*i), "start", colour, name)
	}
	add("</svg>")
	return svg
}
