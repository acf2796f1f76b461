package cgroup

import (
	"slices"
	"testing"
	"testing/fstest"
)

const (
	mountV1 = "36 31 0:33 / /cg/both rw shared:9 - cgroup cgroup rw,cpu,memory\n37 31 0:34 / /cg/set rw - cgroup cgroup rw,cpuset\n"
	mountV2 = "22 1 8:1 / / rw - ext4 /dev/sda rw\n41 31 0:38 / /cg rw - cgroup2 cgroup2 rw\n"
)

type files map[string]string

func system(mountinfo, own string, content files) fstest.MapFS {
	root := fstest.MapFS{"proc/self/mountinfo": {Data: []byte(mountinfo)}, "proc/self/cgroup": {Data: []byte(own + "\n")}}
	for name, text := range content {
		root[name] = &fstest.MapFile{Data: []byte(text + "\n")}
	}
	return root
}

func TestMemoryLimits(t *testing.T) {
	for name, c := range map[string]struct {
		root fstest.MapFS
		want []Memory
	}{
		"no limit": {system(mountV2, "0::/a", files{"cg/a/memory.max": "max", "cg/a/memory.high": "max", "cg/a/memory.current": "5"}), nil},
		"cache is free, and tmpfs is not": {system(mountV2, "0::/a", files{
			"cg/a/memory.max": "800", "cg/a/memory.current": "790",
			"cg/a/memory.stat": "anon 100\nfile 650\nshmem 50\nactive_file 200\ninactive_file 400\nslab_reclaimable 30",
		}), []Memory{{800, 160}}},
		"memory.high": {system(mountV2, "0::/a/b", files{
			"cg/a/b/memory.max": "max", "cg/a/b/memory.high": "300", "cg/a/memory.max": "900", "cg/a/memory.high": "600",
		}), []Memory{{300, 0}, {600, 0}}},
		"a sibling fills the parent": {system(mountV2, "0::/a/b", files{
			"cg/a/b/memory.max": "500", "cg/a/b/memory.current": "10", "cg/a/memory.max": "800", "cg/a/memory.current": "700",
		}), []Memory{{500, 10}, {800, 700}}},
		"counters read at different times": {system(mountV2, "0::/", files{
			"cg/memory.max": "800", "cg/memory.current": "100", "cg/memory.stat": "inactive_file 120",
		}), []Memory{{800, 0}}},
		"v1 under a hidden parent": {system("36 31 0:33 /pod/1 /cg ro - cgroup cgroup rw,memory\n", "4:memory:/pod/1", files{
			"cg/memory.limit_in_bytes": "9223372036854771712", "cg/memory.usage_in_bytes": "350", "cg/memory.kmem.usage_in_bytes": "20",
			"cg/memory.stat": "inactive_file 1\nhierarchical_memory_limit 400\ntotal_inactive_file 200\ntotal_active_file 50",
		}), []Memory{{400, 80}}},
		"escapes": {system(`41 31 0:38 /a\134x2db /my\040cg rw - cgroup2  rw`, `0::/a\x2db/c d`, files{
			"my cg/c d/memory.max": "100", "my cg/memory.max": "200",
		}), []Memory{{100, 0}, {200, 0}}},
	} {
		if got := MemoryLimits(c.root); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestCPUQuota(t *testing.T) {
	for name, c := range map[string]struct {
		root fstest.MapFS
		want float64
	}{
		"not Linux": {fstest.MapFS{}, 0},
		"no quota":  {system(mountV2, "0::/a", files{"cg/a/cpu.max": "max 100000", "cg/b/cpu.max": "1000 100000"}), 0},
		"its own":   {system(mountV2, "0::/a/b", files{"cg/a/b/cpu.max": "50000 100000", "cg/a/cpu.max": "400000 100000"}), 0.5},
		"a parent's": {system(mountV2, "0::/a/b/c", files{
			"cg/a/b/c/cpu.max": "800000 100000", "cg/a/b/cpu.max": "max 100000", "cg/a/cpu.max": "125000 50000",
		}), 2.5},
		"a parent's in v1": {system(mountV1, "3:cpuset:/x\n2:cpu,memory:/a/b", files{
			"cg/both/a/b/cpu.cfs_quota_us": "-1", "cg/both/a/b/cpu.cfs_period_us": "100000",
			"cg/both/a/cpu.cfs_quota_us": "300000", "cg/both/a/cpu.cfs_period_us": "100000",
		}), 3},
		"damaged": {system(mountV2, "0::/a", files{"cg/a/cpu.max": "5 0", "cg/cpu.max": "7"}), 0},
	} {
		if got, ok := cpuQuota(c.root); got != c.want || ok != (c.want > 0) {
			t.Errorf("%s: got %v, %v; want %v", name, got, ok, c.want)
		}
	}
}
