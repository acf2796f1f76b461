//go:build !linux

package numa

import (
	"errors"
	"runtime"
)

func detect() *Topology {
	return flatTopology(runtime.NumCPU(),
		"topology, pinning and memory placement need Linux: on "+runtime.GOOS+" workers run unpinned")
}

func systemCaches() CacheSizes { return CacheSizes{} }

func threadAffinity() ([]int, error) { return nil, errors.ErrUnsupported }

func setThreadAffinity([]int) error { return errors.ErrUnsupported }

func place([]byte) {}
