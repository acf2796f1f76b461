package cgroup

import (
	"io/fs"
	"os"
)

// CPUQuota returns how many CPUs' worth of time the process may use, by the
// tightest quota of its group and the ancestors, and whether any has a quota.
func CPUQuota() (cpus float64, ok bool) { return cpuQuota(os.DirFS("/")) }

func cpuQuota(root fs.FS) (cpus float64, ok bool) {
	for _, g := range lineage(root, "cpu") {
		var times []uint64 // the quota, and the period in which it is renewed
		if g.v2 {
			times = g.numbers("cpu.max")
		} else {
			times = append(g.numbers("cpu.cfs_quota_us"), g.numbers("cpu.cfs_period_us")...)
		}
		if len(times) != 2 || times[1] == 0 {
			continue
		}
		if share := float64(times[0]) / float64(times[1]); !ok || share < cpus {
			cpus, ok = share, true
		}
	}
	return cpus, ok
}
