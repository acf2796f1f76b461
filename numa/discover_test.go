package numa

import (
	"reflect"
	"slices"
	"strings"
	"testing"
)

// twoSockets has CPUs 0-3 and their siblings 8-11 on node 0, and a cache for each two cores.
var twoSockets = machine{sockets: 2, nodesPerSocket: 1, cachesPerNode: 2, coresPerCache: 2, threads: 2}

func expect[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func order(t *Topology) []int {
	var ids []int
	for _, c := range t.CPUs {
		ids = append(ids, c.ID)
	}
	return ids
}

func cpuOf(t *testing.T, topology *Topology, id int) CPU {
	t.Helper()
	c, ok := topology.CPU(id)
	if !ok {
		t.Fatalf("CPU %d is missing", id)
	}
	return c
}

// expectEverFarther checks that each of ids is farther from the first than the one before it.
func expectEverFarther(t *testing.T, topology *Topology, ids ...int) {
	t.Helper()
	previous := -1
	for _, id := range ids {
		distance := topology.Distance(cpuOf(t, topology, ids[0]), cpuOf(t, topology, id))
		if distance <= previous {
			t.Errorf("of %v, CPU %d is at distance %d, after one at %d", ids, id, distance, previous)
		}
		previous = distance
	}
}

func TestTwoSocketsWithSMT(t *testing.T) {
	got := discover(twoSockets.tree().sysfs(), twoSockets.cpus())
	expect(t, "reasons", got.Degraded, nil)
	expect(t, "cores", got.Cores(), 8)
	expect(t, "CPU 15", cpuOf(t, got, 15), CPU{ID: 15, Core: 7, Cache: 6, Socket: 1, Node: 1})
	expect(t, "nodes", got.Nodes, []Node{{0, []int{0, 1, 2, 3, 8, 9, 10, 11}}, {1, []int{4, 5, 6, 7, 12, 13, 14, 15}}})
	expect(t, "order", order(got), upTo(16))
	expectEverFarther(t, got, 0, 8, 1, 2, 4)
}

func TestCoresComeBeforeSiblingsWhateverTheNumbering(t *testing.T) {
	// Siblings are neighbours here, and the cores alternate between the nodes.
	files := tree{}
	for cpu, siblings := range []string{"0-1", "0-1", "2-3", "2-3", "4-5", "4-5", "6-7", "6-7"} {
		files.set("cpu/cpu"+string(rune('0'+cpu))+"/topology/thread_siblings_list", siblings)
	}
	files.set("node/online", "0-1")
	files.setNode(0, "0-1,4-5", "10 21")
	files.setNode(1, "2-3,6-7", "21 10")
	expect(t, "order", order(discover(files.sysfs(), upTo(8))), []int{0, 4, 2, 6, 1, 5, 3, 7})
}

func TestBigCoresComeFirst(t *testing.T) {
	m := machine{sockets: 1, nodesPerSocket: 1, cachesPerNode: 1, coresPerCache: 6, threads: 1}
	files := m.tree()
	for cpu, capacity := range []string{"380", "380", "790", "1002", "1024", "760"} {
		files.set("cpu/cpu"+string(rune('0'+cpu))+"/cpu_capacity", capacity)
	}
	expect(t, "order", order(discover(files.sysfs(), m.cpus())), []int{3, 4, 2, 5, 0, 1})
	expect(t, "order within a mask", order(discover(files.sysfs(), []int{0, 5})), []int{5, 0})
	// A little core of its own still beats half of a big one.
	files.set("cpu/cpu4/topology/thread_siblings_list", "3-4")
	expect(t, "order with SMT", order(discover(files.sysfs(), m.cpus())), []int{3, 2, 5, 0, 1, 4})
}

func TestEightNodes(t *testing.T) {
	m := machine{sockets: 2, nodesPerSocket: 4, cachesPerNode: 1, coresPerCache: 2, threads: 1}
	got := discover(m.tree().sysfs(), m.cpus())
	expect(t, "nodes", len(got.Nodes), 8)
	expect(t, "node 7", got.Nodes[7], Node{7, []int{14, 15}})
	expectEverFarther(t, got, 9, 8, 15, 7)
}

func TestNodeWithoutCPUsAndGapsInNodeNumbers(t *testing.T) {
	m := machine{sockets: 3, nodesPerSocket: 1, cachesPerNode: 1, coresPerCache: 1, threads: 1}
	files := m.tree().without("node/")
	files.set("node/online", "0-1,4,8")
	files.setNode(0, "0", "10 11 40 20")
	files.setNode(1, "", "11 10 40 40")
	files.setNode(4, "1", "40 40 10 20")
	files.setNode(8, "2", "20 40 20 10")
	got := discover(files.sysfs(), m.cpus())
	expect(t, "reasons", got.Degraded, nil)
	expect(t, "nodes", got.Nodes, []Node{{0, []int{0}}, {4, []int{1}}, {8, []int{2}}})
	expectEverFarther(t, got, 0, 2, 1)
}

func TestOfflineCPUs(t *testing.T) {
	files := twoSockets.tree().without("cpu/cpu1/").without("cpu/cpu15/")
	files.set("cpu/online", "0,2-14")
	files.set("cpu/cpu9/topology/thread_siblings_list", "9")
	got := discover(files.sysfs(), twoSockets.cpus())
	expect(t, "reasons", got.Degraded, nil)
	expect(t, "order", order(got), []int{0, 9, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 14})
}

func TestRestrictedCPUSet(t *testing.T) {
	got := discover(twoSockets.tree().sysfs(), []int{4, 12, 13})
	expect(t, "nodes", got.Nodes, []Node{{1, []int{4, 12, 13}}})
	expect(t, "cores", got.Cores(), 2)
	expect(t, "order", order(got), []int{4, 13, 12}) // 13 has its core to itself
	if c, ok := got.CPU(5); ok {
		t.Errorf("found %v, which is outside the mask", c)
	}
}

func TestOver1024CPUs(t *testing.T) {
	m := machine{sockets: 4, nodesPerSocket: 1, cachesPerNode: 10, coresPerCache: 16, threads: 2}
	got := discover(m.tree().sysfs(), m.cpus())
	expect(t, "order", order(got), upTo(1280))
	expect(t, "CPU 1279", cpuOf(t, got, 1279), CPU{ID: 1279, Core: 639, Cache: 624, Socket: 3, Node: 3})
}

func TestMissingFilesAreGuessedAndReported(t *testing.T) {
	for _, c := range []struct {
		missing, reason string
		want            CPU
	}{
		{"/cache/", "caches", CPU{ID: 15, Core: 7, Cache: 4, Socket: 1, Node: 1}},
		{"/topology/", "siblings", CPU{ID: 15, Core: 15, Cache: 6, Socket: 0, Node: 1}},
		{"node/", "one node", CPU{ID: 15, Core: 7, Cache: 6, Socket: 1, Node: 0}},
		{"node1/cpulist", "one node", CPU{ID: 15, Core: 7, Cache: 6, Socket: 1, Node: 0}},
		{"/distance", "distances", CPU{ID: 15, Core: 7, Cache: 6, Socket: 1, Node: 1}},
	} {
		got := discover(twoSockets.tree().without(c.missing).sysfs(), twoSockets.cpus())
		expect(t, "without "+c.missing, cpuOf(t, got, 15), c.want)
		if len(got.Degraded) != 1 || !strings.Contains(got.Degraded[0], c.reason) {
			t.Errorf("without %s the reasons are %q, want one about %q", c.missing, got.Degraded, c.reason)
		}
	}
}

func TestUnreadableSysfsGivesAFlatMachine(t *testing.T) {
	garbled := twoSockets.tree()
	for path := range garbled {
		garbled.set(path, "3-1,x")
	}
	for _, files := range []tree{{}, garbled} {
		got, want := discover(files.sysfs(), upTo(4)), flatTopology(4, "")
		expect(t, "CPUs", got.CPUs, want.CPUs)
		expect(t, "nodes", got.Nodes, want.Nodes)
		expect(t, "reasons", len(got.Degraded), 3)
	}
}

func TestParseList(t *testing.T) {
	for text, want := range map[string][]int{"": nil, "7": {7}, "8,0-2,2": {0, 1, 2, 8}} {
		if got, err := parseList(text); err != nil || !slices.Equal(got, want) {
			t.Errorf("parseList(%q) = %v, %v, want %v", text, got, err, want)
		}
	}
	for _, text := range []string{",", "-1", "1-", "2-1", "0--1", "a", "0-2000000000"} {
		if got, err := parseList(text); err == nil {
			t.Errorf("parseList(%q) = %v, want an error", text, got)
		}
	}
}

func TestCacheSizes(t *testing.T) {
	system := twoSockets.tree().sysfs().cacheSizes(3)
	expect(t, "sysfs", system, CacheSizes{48 << 10, 2 << 20, 32 << 20})
	expect(t, "no cache folder", twoSockets.tree().without("/cache/").sysfs().cacheSizes(3), CacheSizes{})
	expect(t, "processor first", chooseCaches(CacheSizes{32 << 10, 0, -1}, system), CacheSizes{32 << 10, 2 << 20, 32 << 20})
	expect(t, "nothing known", chooseCaches(CacheSizes{-1, -1, -1}, CacheSizes{}), defaultCaches)
	expect(t, "clamped", chooseCaches(CacheSizes{1, 1 << 30, 1}, system), CacheSizes{16 << 10, 16 << 20, 16 << 20})
	if c := Caches(); c.L1 <= 0 || c.L1 > c.L2 || c.L2 > c.L3 {
		t.Errorf("this machine's caches are %+v", c)
	}
}
