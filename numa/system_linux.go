package numa

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"

	"golang.org/x/sys/unix"
)

var systemTree = sysfs{os.DirFS("/sys/devices/system")}

func detect() *Topology {
	allowed, err := onUnpinnedThread(threadAffinity)
	if err != nil {
		return flatTopology(runtime.NumCPU(), fmt.Sprintf("the affinity mask cannot be read (%v): workers run unpinned", err))
	}
	t := discover(systemTree, allowed)
	// Setting the mask that the thread already has shows whether the call is allowed, and moves nothing.
	if _, err := onUnpinnedThread(func() ([]int, error) { return nil, setThreadAffinity(allowed) }); err != nil {
		t.Degraded = append(t.Degraded, fmt.Sprintf("the system refuses pinning (%v): workers run unpinned", err))
	}
	t.Degraded = append(t.Degraded, placementLimits(t)...)
	return t
}

func systemCaches() CacheSizes {
	allowed, err := onUnpinnedThread(threadAffinity)
	if err != nil {
		return CacheSizes{}
	}
	return systemTree.cacheSizes(allowed[0])
}

// onUnpinnedThread calls f where the process's own mask holds, even if the caller is pinned:
// a pinned thread is locked, and so never runs a new goroutine.
func onUnpinnedThread(f func() ([]int, error)) (cpus []int, err error) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		cpus, err = f()
	}()
	<-done
	return cpus, err
}

// threadAffinity returns the CPUs of the calling thread. The kernel refuses a mask shorter than
// its own and does not tell the length, so the mask grows until it fits.
func threadAffinity() ([]int, error) {
	for size := 1024; ; size *= 2 {
		mask := unix.NewCPUSet(size)
		err := unix.SchedGetaffinityDynamic(0, mask)
		if err == nil {
			return members(mask), nil
		}
		if !errors.Is(err, unix.EINVAL) || size >= maxID {
			return nil, os.NewSyscallError("sched_getaffinity", err)
		}
	}
}

func setThreadAffinity(cpus []int) error {
	return os.NewSyscallError("sched_setaffinity", unix.SchedSetaffinityDynamic(0, maskOf(cpus)))
}

// maskOf returns the bit mask of ids, which must not be empty.
func maskOf(ids []int) unix.CPUSetDynamic {
	mask := unix.NewCPUSet(slices.Max(ids) + 1)
	for _, id := range ids {
		mask.Set(id)
	}
	return mask
}

func members(mask unix.CPUSetDynamic) []int {
	ids := make([]int, 0, mask.Count())
	for id := 0; len(ids) < cap(ids); id++ {
		if mask.IsSet(id) {
			ids = append(ids, id)
		}
	}
	return ids
}
