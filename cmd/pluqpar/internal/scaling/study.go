// Package scaling turns timings at several worker counts into speed-ups, and
// presents them as a table, JSON, CSV or an HTML report.
package scaling

import (
	"slices"
	"time"
)

// A Series is the repeated timing of one worker count.
type Series struct {
	Workers   int
	Simulated bool
	Times     []time.Duration // at least one
	// In a weak study: the matrix's size, and its operations over the first series'.
	Rows, Cols int
	Load       float64
	// Parallelism is the work over the span of its graph, or 0 if none was recorded.
	Parallelism float64
	Limit       Limit // of a simulated series
}

// A Run is a Series as it is reported.
type Run struct {
	Workers        int      `json:"workers"`
	Seconds        float64  `json:"seconds"` // the best of the repeats
	Speedup        float64  `json:"speedup"`
	Simulated      bool     `json:"simulated"`
	Efficiency     float64  `json:"efficiency"`
	SerialFraction *float64 `json:"serial_fraction,omitzero"` // Karp–Flatt; strong scaling above one worker only
	Repeats        int      `json:"repeats"`
	Median         float64  `json:"median_seconds"`
	Worst          float64  `json:"worst_seconds"`
	Parallelism    float64  `json:"parallelism,omitzero"`
	Rows           int      `json:"rows,omitzero"`
	Cols           int      `json:"cols,omitzero"`
	Limit          Limit    `json:"limited_by,omitzero"`
	Error          *float64 `json:"prediction_error,omitzero"` // a simulated time over that measured on as many workers, less 1
}

// A Study compares worker counts.
type Study struct {
	Weak bool  `json:"weak"`
	Runs []Run `json:"runs"`
}

// New takes speed-ups against the best time of the first series, which is of
// one worker. A weak study's are scaled by the growth of the work.
func New(weak bool, series []Series) Study {
	study := Study{Weak: weak}
	seconds := func(d time.Duration) float64 { return max(d, time.Nanosecond).Seconds() }
	baseline := seconds(slices.Min(series[0].Times))
	for _, s := range series {
		times, workers := slices.Sorted(slices.Values(s.Times)), float64(s.Workers)
		n := len(times)
		run := Run{
			Workers: s.Workers, Simulated: s.Simulated, Parallelism: s.Parallelism, Limit: s.Limit, Repeats: n,
			Seconds: seconds(times[0]), Median: seconds((times[(n-1)/2] + times[n/2]) / 2), Worst: seconds(times[n-1]),
		}
		run.Speedup = baseline / run.Seconds
		if weak {
			run.Speedup *= s.Load
			run.Rows, run.Cols = s.Rows, s.Cols
		} else if s.Workers > 1 {
			run.SerialFraction = new((1/run.Speedup - 1/workers) / (1 - 1/workers))
		}
		run.Efficiency = run.Speedup / workers
		if i := slices.IndexFunc(series, func(t Series) bool { return t.Workers == s.Workers && !t.Simulated }); s.Simulated && i >= 0 {
			run.Error = new(run.Seconds/seconds(slices.Min(series[i].Times)) - 1)
		}
		study.Runs = append(study.Runs, run)
	}
	// A simulated count comes right after the same count measured.
	slices.SortStableFunc(study.Runs, func(x, y Run) int { return x.Workers - y.Workers })
	return study
}

func (r Run) source() string {
	if r.Simulated {
		return "simulated"
	}
	return "measured"
}
