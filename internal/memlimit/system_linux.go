package memlimit

import (
	"os"

	"golang.org/x/sys/unix"
)

// arenaBytes is the step in which the Go heap takes address space.
const arenaBytes = 64 << 20

func probeSystem() system {
	root := os.DirFS("/")
	s := readProc(root)
	status := readKilobytes(root, "proc/self/status")
	s.caps = append(s.caps,
		resourceLimit(unix.RLIMIT_AS, status["VmSize"]+arenaBytes, "ulimit -v"),
		resourceLimit(unix.RLIMIT_DATA, status["VmData"], "ulimit -d"))
	return s
}

// resourceLimit returns what is left under a setrlimit cap.
func resourceLimit(resource int, used uint64, source string) Limit {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil {
		return Limit{}
	}
	return Limit{max(limit.Cur, used+1) - used, source}
}
