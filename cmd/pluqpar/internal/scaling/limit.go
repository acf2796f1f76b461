package scaling

import "github.com/pluqpar/pluqpar/sched/trace"

// A Limit names what keeps a run from being faster.
type Limit string

// LimitOf returns the largest of the three bounds on the time of a recorded graph:
// its work over the workers, its span, and its bytes over the bandwidth, if that is not 0.
func LimitOf(graph *trace.Analysis, workers int, bandwidth float64) Limit {
	share, span := graph.Work.Seconds()/float64(workers), graph.Span.Seconds()
	switch {
	case bandwidth > 0 && float64(graph.Bytes)/bandwidth > max(share, span):
		return "memory"
	case span > share:
		return "span"
	}
	return "workers"
}
