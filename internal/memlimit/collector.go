package memlimit

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
)

const (
	minGarbage     = 24 << 20 // bytes of garbage that any heap may gather
	garbageShare   = 32       // and beyond that, one part in so many of the live heap
	relaxedGarbage = 64 << 20
	minHeap        = 4 << 20 // the runtime treats a smaller heap as being this large
)

// BoundGarbage makes the collector keep the heap close to the live data, which
// by default it lets double. Matrices hold no pointers, so collecting is cheap
// however large they are. It does nothing if the user has set GOGC.
func BoundGarbage() {
	if os.Getenv("GOGC") == "" {
		retune(0)
	}
}

// HoldCollector has the collector keep the process within the budget's limit. It is
// for a job that frees large blocks and takes larger ones, which no pace can bound.
func (b *Budget) HoldCollector() {
	limit := int64(min(b.limit.Bytes, maxHeap-Overhead) + Overhead/2)
	debug.SetMemoryLimit(min(limit, debug.SetMemoryLimit(-1)))
}

// RelaxCollector is HoldCollector for a heap of many small numbers, which is slow
// to collect: within the limit, it may now grow to twice the live data and more.
func (b *Budget) RelaxCollector() {
	b.HoldCollector()
	relaxed.Store(true)
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent(0))
	}
}

var relaxed atomic.Bool

// retune sets the collector's pace, and runs again after the next collection.
func retune(current int) {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	percent := gcPercent(sample[0].Value.Uint64())
	if percent != current { // setting it stops the world
		debug.SetGCPercent(percent)
	}
	// An object with a pointer is never batched with others, so it dies in the next cycle.
	runtime.AddCleanup(new(*byte), retune, percent)
}

func gcPercent(live uint64) int {
	if relaxed.Load() {
		return int(100*relaxedGarbage/max(live, minHeap)) + 100
	}
	return int(100*minGarbage/max(live, minHeap)) + 100/garbageShare
}
