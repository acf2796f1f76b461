package cgroup

import (
	"io/fs"
	"slices"
)

// Memory is one group's limit, and how much of it is taken, in bytes.
type Memory struct {
	Limit uint64
	// Used leaves out what the kernel would reclaim before it killed or stalled a
	// process: the page cache, but for files in tmpfs, and its own caches.
	Used uint64
}

// MemoryLimits returns those of this process's group and its ancestors. Root is laid out like "/".
func MemoryLimits(root fs.FS) (limits []Memory) {
	for _, g := range lineage(root, "memory") {
		read := g.memoryV1
		if g.v2 {
			read = g.memoryV2
		}
		bounds, charged, reclaimable := read(g.table("memory.stat"))
		if len(bounds) == 0 {
			continue
		}
		m := Memory{Limit: slices.Min(bounds)}
		if len(charged) > 0 {
			m.Used = charged[0] - min(reclaimable, charged[0])
		}
		limits = append(limits, m)
	}
	return limits
}

func (g group) memoryV2(stat map[string]uint64) (bounds, charged []uint64, reclaimable uint64) {
	// Above memory.high nothing is killed, but the group is slowed to a crawl.
	bounds = append(g.numbers("memory.max"), g.numbers("memory.high")...)
	return bounds, g.numbers("memory.current"), stat["active_file"] + stat["inactive_file"] + stat["slab_reclaimable"]
}

func (g group) memoryV1(stat map[string]uint64) (bounds, charged []uint64, reclaimable uint64) {
	bounds = g.numbers("memory.limit_in_bytes")
	if inherited, ok := stat["hierarchical_memory_limit"]; ok { // of ancestors that the mount may hide
		bounds = append(bounds, inherited)
	}
	reclaimable = stat["total_active_file"] + stat["total_inactive_file"]
	// This version does not say how much of the kernel's memory is cache. Nearly all of a large amount is.
	if kernel := g.numbers("memory.kmem.usage_in_bytes"); len(kernel) > 0 {
		reclaimable += kernel[0]
	}
	return bounds, g.numbers("memory.usage_in_bytes"), reclaimable
}
