package crew

import (
	"os"

	"golang.org/x/sys/unix"
)

// parentCPUs counts those of the launcher, which binds its children and not itself.
func parentCPUs() int {
	var mask unix.CPUSet
	if unix.SchedGetaffinity(os.Getppid(), &mask) != nil {
		return 0
	}
	return mask.Count()
}
