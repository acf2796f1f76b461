package scaling

import (
	"embed"
	"html/template"
	"io"
	"strings"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/plain"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/traceview"
)

//go:embed report.html curves.svg.tmpl
var templates embed.FS

// A Report is a study with what a reader needs to judge it.
type Report struct {
	Study
	Title    string
	Machine  string // as pluqpar info prints it
	Costs    string // what the simulator charged, if it ran
	Warnings []string
	// Runs to draw: at least one, and at most two if the page is to stay under
	// 2 MB. The last gives the work-span bound.
	Views []*traceview.View
}

// WriteHTML writes one page that needs no other file and runs no script.
func (r Report) WriteHTML(w io.Writer) error { return r.write(w, "report.html") }

// WriteSVG writes the page's speed-up chart alone.
func (r Report) WriteSVG(w io.Writer) error { return r.write(w, "curves.svg.tmpl") }

func (r Report) write(w io.Writer, name string) error {
	t, err := template.New(name).Funcs(template.FuncMap{"text": plain.Text, "gantt": gantt}).ParseFS(templates, "*")
	if err != nil {
		return err
	}
	parallelism := r.Views[len(r.Views)-1].Parallelism()
	return t.Execute(w, struct {
		Report
		Plot        plot
		Parallelism float64
	}{r, r.plot(parallelism), parallelism})
}

// gantt vouches for the chart as markup: WriteGantt escapes every name.
func gantt(v *traceview.View) (template.HTML, error) {
	var svg strings.Builder
	err := v.WriteGantt(&svg)
	return template.HTML(svg.String()), err
}
