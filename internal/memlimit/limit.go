// Package memlimit finds how much memory the process may use, and keeps
// account of it so that a job too large is refused before it allocates.
package memlimit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Overhead is a generous bound on the memory that no budget counts: code,
// stacks, buffers and garbage.
const Overhead = 64 << 20

// A Limit is a number of bytes that may be allocated, and what imposes it.
type Limit struct {
	Bytes  uint64
	Source string // a noun phrase, such as "the cgroup"
}

// Detect returns the tightest limit on this process. A request with Bytes > 0
// stands in for the memory that is free just now, on the machine and in the
// cgroup; it cannot lift the limits of the hardware, the cgroup or the process.
func Detect(request Limit) Limit {
	return probeSystem().tightest(request)
}

// DetectShare is Detect for one of several processes on a machine, which start
// together and take equal parts of its memory.
func DetectShare(request Limit, processes int) Limit {
	return probeSystem().share(processes).tightest(request)
}

// share adds the limits of one process among several.
func (s system) share(processes int) system {
	if processes < 2 {
		return s
	}
	for _, whole := range append(slices.Clone(s.left), Limit{s.available, "this machine's free memory"}) {
		s.left = append(s.left, Limit{whole.Bytes / uint64(processes), fmt.Sprintf("%s, divided among %d processes,", whole.Source, processes)})
	}
	return s
}

// system is what the operating system tells. Zero stands for unknown.
type system struct {
	installed uint64
	available uint64
	caps      []Limit
	left      []Limit // of the caps that other processes share
}

func (s system) tightest(request Limit) Limit {
	limits := []Limit{{maxHeap, "the address space"}, {s.installed, "this machine"}}
	if request.Bytes == 0 {
		limits = append(limits, Limit{s.available, "this machine's free memory"})
		limits = append(limits, s.left...)
	}
	limits = slices.DeleteFunc(append(limits, s.caps...), func(l Limit) bool { return l.Bytes == 0 })
	for i := range limits {
		limits[i].Bytes -= min(Overhead, limits[i].Bytes/2)
	}
	if request.Bytes > 0 {
		limits = append(limits, request)
	}
	return slices.MinFunc(limits, func(a, b Limit) int { return cmp.Compare(a.Bytes, b.Bytes) })
}

// maxHeap is what a Go heap can hold: 2 GiB with 32-bit addresses, else 128 TiB.
const maxHeap = min(math.MaxInt, 1<<47)
