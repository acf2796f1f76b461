//go:build unix

package sched_test

import (
	"runtime"
	"syscall"
	"testing"
	"time"
)

func processorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkIdle reports the share of a core that the process uses in the quarter
// of a second after a run that kept all workers busy.
func BenchmarkIdle(b *testing.B) {
	const rest = 250 * time.Millisecond
	pool := newPool(b, runtime.GOMAXPROCS(0))
	var used time.Duration
	for range b.N {
		requireAllWorkers(b, pool)
		before := processorTime(b)
		time.Sleep(rest)
		used += processorTime(b) - before
	}
	b.ReportMetric(100*used.Seconds()/rest.Seconds()/float64(b.N), "%core")
}
