//go:build unix

package peer

import (
	"os"
	"runtime"
	"syscall"
)

func peakBytes(state *os.ProcessState) uint64 {
	peak := uint64(state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS == "darwin" {
		return peak
	}
	return peak << 10
}
