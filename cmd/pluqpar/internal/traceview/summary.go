package traceview

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/plain"
	"github.com/pluqpar/pluqpar/internal/memlimit"
)

// maxRows is how many rows a table for people has before the rest are summed.
const maxRows = 10

// A share is the part that some tasks have in the work and in the span.
type share struct {
	Name, Kind     string
	Tasks          int
	Work, Critical time.Duration
}

// byKind divides the tasks by kind, most work first.
func (v *View) byKind() []share {
	shares := make([]share, len(v.Kinds))
	for i, k := range v.Kinds {
		shares[i] = share{Kind: k.Kind, Tasks: k.Tasks, Work: k.Work, Critical: k.Critical}
	}
	return shares
}

// pathByName divides the critical path by name and kind, longest first.
func (v *View) pathByName() []share {
	var shares []share
	places := make(map[share]int)
	for _, i := range v.CriticalPath {
		key := share{Name: v.names[i], Kind: v.Tasks[i].Kind}
		if _, known := places[key]; !known {
			places[key] = len(shares)
			shares = append(shares, key)
		}
		d := v.Tasks[i].Duration()
		shares[places[key]].add(share{Tasks: 1, Work: d, Critical: d})
	}
	slices.SortStableFunc(shares, func(x, y share) int { return cmp.Compare(y.Critical, x.Critical) })
	return shares
}

func (s *share) add(other share) {
	s.Tasks += other.Tasks
	s.Work += other.Work
	s.Critical += other.Critical
}

// abridge keeps the first shares and sums the rest.
func abridge(shares []share) []share {
	if len(shares) <= maxRows {
		return shares
	}
	rest := share{Name: "(others)", Kind: "(others)"}
	for _, s := range shares[maxRows-1:] {
		rest.add(s)
	}
	return append(shares[:maxRows-1], rest)
}

// Facts returns the run's main figures, each as a label and a value.
func (v *View) Facts() [][]string {
	how := "measured"
	if v.Simulated {
		how = "simulated"
	}
	elapsed := v.Elapsed()
	facts := [][]string{
		{"elapsed", fmt.Sprintf("%s on %s, %s", plain.Duration(elapsed), plain.Count(v.Workers, "worker"), how)},
		{"work", fmt.Sprintf("%s in %s", plain.Duration(v.Work), plain.Count(len(v.Tasks), "task"))},
		{"span", fmt.Sprintf("%s in %s", plain.Duration(v.Span), plain.Count(len(v.CriticalPath), "task"))},
		{"parallelism", fmt.Sprintf("%.1f", v.Parallelism())},
		{"idle", fmt.Sprintf("%s, %s of the workers' time", plain.Duration(v.Idle), plain.Percent(v.Idle, time.Duration(v.Workers)*elapsed))},
		{"steals", fmt.Sprint(v.Steals)},
	}
	if v.Bytes > 0 {
		facts = append(facts, []string{"moved", memlimit.FormatSize(uint64(v.Bytes))})
	}
	return facts
}

// KindTable returns the time by kind, under a row of headings.
func (v *View) KindTable() [][]string {
	rows := [][]string{{"kind", "tasks", "work", "of work", "on the path", "of span"}}
	for _, s := range abridge(v.byKind()) {
		rows = append(rows, []string{
			plain.Name(kindLabel(s.Kind)), fmt.Sprint(s.Tasks),
			plain.Duration(s.Work), plain.Percent(s.Work, v.Work), plain.Duration(s.Critical), plain.Percent(s.Critical, v.Span),
		})
	}
	return rows
}

// PathTable returns what the critical path is made of, under a row of headings.
func (v *View) PathTable() [][]string {
	rows := [][]string{{"critical path", "kind", "tasks", "time", "of span"}}
	for _, s := range abridge(v.pathByName()) {
		rows = append(rows, []string{
			plain.Name(cmp.Or(s.Name, "(no name)")), plain.Name(kindLabel(s.Kind)), fmt.Sprint(s.Tasks),
			plain.Duration(s.Critical), plain.Percent(s.Critical, v.Span),
		})
	}
	return rows
}

// Tables returns the title, the facts and both tables, for a terminal.
func (v *View) Tables() [][][]string {
	facts := v.Facts()
	if v.Title != "" {
		facts = slices.Insert(facts, 0, []string{"run", plain.Text(v.Title)})
	}
	return [][][]string{facts, v.KindTable(), v.PathTable()}
}
