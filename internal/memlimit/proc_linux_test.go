package memlimit

import (
	"fmt"
	"reflect"
	"testing"
	"testing/fstest"
)

func TestReadProc(t *testing.T) {
	const (
		v1 = "36 31 0:33 / /cg/memory rw shared:9 - cgroup cgroup rw,cpu,memory\n37 31 0:34 / /cg/pids rw - cgroup cgroup rw,pids\n"
		v2 = "22 1 8:1 / / rw - ext4 /dev/sda rw\n41 31 0:38 / /cg rw - cgroup2 cgroup2 rw\n"
	)
	cgroup := func(bytes ...uint64) (s system) {
		for _, n := range bytes {
			s.caps = append(s.caps, Limit{n, "the cgroup"})
		}
		return s
	}
	for name, c := range map[string]struct {
		files map[string]string
		want  system
	}{
		"nothing mounted": {},
		"machine": {map[string]string{
			"proc/meminfo": "MemTotal:  8 kB\nMemAvailable: 3 kB\nSwapTotal: 2 kB\nSwapFree: 1 kB\nHugePages_Total: 0\n",
		}, system{installed: 10240, available: 4096}},
		"v2, limited by an ancestor": {map[string]string{
			"proc/self/mountinfo": v2, "proc/self/cgroup": "1:cpu:/x\n0::/jobs/a:b\n",
			"cg/jobs/a:b/memory.max": "max\n", "cg/jobs/memory.max": "700\n", "cg/x/memory.max": "1\n",
		}, cgroup(700)},
		"v2 in a namespace": {map[string]string{
			"proc/self/mountinfo": v2, "proc/self/cgroup": "0::/\n", "cg/memory.max": "900\n",
		}, cgroup(900)},
		"v1": {map[string]string{
			"proc/self/mountinfo": v1, "proc/self/cgroup": "5:pids:/\n4:cpu,memory:/a\n0::/\n",
			"cg/memory/a/memory.limit_in_bytes": "500\n", "cg/memory/memory.limit_in_bytes": "9223372036854771712\n",
		}, cgroup(500, 9223372036854771712)},
		"v1 with a subtree mounted": {map[string]string{
			"proc/self/mountinfo": "36 31 0:33 /docker/1 /cg ro - cgroup cgroup rw,memory\n", "proc/self/cgroup": "4:memory:/docker/1/a\n",
			"cg/a/memory.limit_in_bytes": "200\n", "cg/memory.limit_in_bytes": "300\n",
		}, cgroup(200, 300)},
		"damaged": {map[string]string{"proc/self/mountinfo": "- cgroup2\n1 2 3 4 5 -\n", "proc/meminfo": "MemTotal: x kB"}, system{}},
	} {
		root := fstest.MapFS{}
		for file, content := range c.files {
			root[file] = &fstest.MapFile{Data: []byte(content)}
		}
		if got := readProc(root); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestACgroupAllowsWhatIsLeftOfIt(t *testing.T) {
	const gib, free = 1 << 30, "the cgroup's free memory"
	for _, c := range []struct {
		anonymous, cache, request uint64
		want                      Limit
	}{
		{7 * gib, 0, 0, Limit{gib - Overhead, free}},
		{gib, 7 * gib, 0, Limit{7*gib - Overhead, free}},
		{9 * gib, 0, 0, Limit{leastRoom / 2, free}},
		{7 * gib, 0, 2 * gib, Limit{2 * gib, "request"}},
		{7 * gib, 0, 9 * gib, Limit{8*gib - Overhead, "the cgroup"}},
	} {
		root := fstest.MapFS{
			"proc/self/mountinfo": {Data: []byte("41 31 0:38 / /cg rw - cgroup2 cgroup2 rw\n")},
			"proc/self/cgroup":    {Data: []byte("0::/\n")},
			"cg/memory.high":      {Data: fmt.Appendln(nil, uint64(8*gib))},
			"cg/memory.current":   {Data: fmt.Appendln(nil, c.anonymous+c.cache)},
			"cg/memory.stat":      {Data: fmt.Appendf(nil, "anon %d\ninactive_file %d\n", c.anonymous, c.cache)},
		}
		if c.want.Bytes > maxHeap-Overhead {
			continue // beyond 32-bit addresses
		}
		if got := readProc(root).tightest(Limit{c.request, "request"}); got != c.want {
			t.Errorf("%+v gives %v", c, got)
		}
	}
}
