package traceview

// A Summary is what Tables shows, unabridged and with JSON tags.
type Summary struct {
	Title        string      `json:"title"`
	Workers      int         `json:"workers"`
	Simulated    bool        `json:"simulated"`
	Tasks        int         `json:"tasks"`
	Seconds      float64     `json:"seconds"`
	Work         float64     `json:"work_seconds"`
	Span         float64     `json:"span_seconds"`
	Parallelism  float64     `json:"parallelism"`
	Idle         float64     `json:"idle_seconds"`
	Steals       int         `json:"steals"`
	Bytes        int64       `json:"bytes,omitzero"`
	Kinds        []kindShare `json:"kinds"`
	CriticalPath []pathShare `json:"critical_path"`
}

type kindShare struct {
	Kind  string  `json:"kind"`
	Tasks int     `json:"tasks"`
	Work  float64 `json:"work_seconds"`
	Span  float64 `json:"span_seconds"`
}

type pathShare struct {
	Name  string  `json:"name"`
	Kind  string  `json:"kind"`
	Tasks int     `json:"tasks"`
	Span  float64 `json:"span_seconds"`
}

// Summary returns the run's figures.
func (v *View) Summary() Summary {
	summary := Summary{
		Title: v.Title, Workers: v.Workers, Simulated: v.Simulated, Tasks: len(v.Tasks), Seconds: v.Elapsed().Seconds(),
		Work: v.Work.Seconds(), Span: v.Span.Seconds(), Parallelism: v.Parallelism(), Idle: v.Idle.Seconds(), Steals: v.Steals, Bytes: v.Bytes,
		Kinds: []kindShare{}, CriticalPath: []pathShare{},
	}
	for _, s := range v.byKind() {
		summary.Kinds = append(summary.Kinds, kindShare{s.Kind, s.Tasks, s.Work.Seconds(), s.Critical.Seconds()})
	}
	for _, s := range v.pathByName() {
		summary.CriticalPath = append(summary.CriticalPath, pathShare{s.Name, s.Kind, s.Tasks, s.Critical.Seconds()})
	}
	return summary
}
