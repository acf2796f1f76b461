package memlimit

import (
	"os"
	"runtime"

	"golang.org/x/sys/unix"
)

const (
	// arenaBytes is the step in which the Go heap takes address space.
	arenaBytes = 64 << 20
	// leastRoom is what a process that has started at all can be trusted to find.
	leastRoom = 4 << 20
)

func probeSystem() system {
	root := os.DirFS("/")
	s := readProc(root)
	status := readKilobytes(root, "proc/self/status")
	laterThreads := uint64(runtime.GOMAXPROCS(0) + 2)
	s.caps = append(s.caps,
		resourceLimit(unix.RLIMIT_AS, status["VmSize"]+arenaBytes+laterThreads*threadBytes, "ulimit -v"),
		resourceLimit(unix.RLIMIT_DATA, status["VmData"], "ulimit -d"))
	return s
}

// resourceLimit returns what is left under a setrlimit cap.
func resourceLimit(resource int, used uint64, source string) Limit {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil {
		return Limit{}
	}
	return Limit{leftOf(limit.Cur, used), source}
}

func leftOf(limit, used uint64) uint64 { return max(limit, used+leastRoom) - used }
