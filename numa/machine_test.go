package numa

import (
	"fmt"
	"strconv"
	"strings"
	"testing/fstest"
)

// machine makes a sysfs tree, numbered as Linux numbers x86 servers: the first thread of every
// core, then the second.
type machine struct {
	sockets, nodesPerSocket, cachesPerNode, coresPerCache, threads int
}

func (m machine) cores() int {
	return m.sockets * m.nodesPerSocket * m.cachesPerNode * m.coresPerCache
}

func (m machine) cpus() []int { return upTo(m.cores() * m.threads) }

// group lists the CPUs of the block of size cores that holds core.
func (m machine) group(core, size int) string {
	var ranges []string
	for thread := range m.threads {
		first := thread*m.cores() + core/size*size
		ranges = append(ranges, fmt.Sprintf("%d-%d", first, first+size-1))
	}
	return strings.Join(ranges, ",")
}

func (m machine) tree() tree {
	t := tree{}
	coresPerNode, nodes := m.cachesPerNode*m.coresPerCache, m.sockets*m.nodesPerSocket
	t.set("cpu/online", fmt.Sprintf("0-%d", len(m.cpus())-1))
	for _, cpu := range m.cpus() {
		core, dir := cpu%m.cores(), fmt.Sprintf("cpu/cpu%d/", cpu)
		t.set(dir+"topology/thread_siblings_list", m.group(core, 1))
		t.set(dir+"topology/physical_package_id", strconv.Itoa(core/coresPerNode/m.nodesPerSocket))
		t.setCache(dir+"cache/index0/", "1", "Data", "48K", m.group(core, 1))
		t.setCache(dir+"cache/index1/", "1", "Instruction", "32K", m.group(core, 1))
		t.setCache(dir+"cache/index2/", "2", "Unified", "2048K", m.group(core, 1))
		t.setCache(dir+"cache/index3/", "3", "Unified", "32768K", m.group(core, m.coresPerCache))
	}
	t.set("node/online", fmt.Sprintf("0-%d", nodes-1))
	for from := range nodes {
		row := make([]string, nodes)
		for to := range row {
			row[to] = "32"
			if from/m.nodesPerSocket == to/m.nodesPerSocket {
				row[to] = "12"
			}
		}
		row[from] = "10"
		t.setNode(from, m.group(from*coresPerNode, coresPerNode), strings.Join(row, " "))
	}
	return t
}

type tree fstest.MapFS

func (t tree) sysfs() sysfs { return sysfs{fstest.MapFS(t)} }

func (t tree) set(path, text string) { t[path] = &fstest.MapFile{Data: []byte(text + "\n")} }

func (t tree) setCache(dir, level, kind, size, cpus string) {
	t.set(dir+"level", level)
	t.set(dir+"type", kind)
	t.set(dir+"size", size)
	t.set(dir+"shared_cpu_list", cpus)
}

func (t tree) setNode(node int, cpus, distances string) {
	t.set(fmt.Sprintf("node/node%d/cpulist", node), cpus)
	t.set(fmt.Sprintf("node/node%d/distance", node), distances)
}

// without removes the files whose paths contain part.
func (t tree) without(part string) tree {
	for path := range t {
		if strings.Contains(path, part) {
			delete(t, path)
		}
	}
	return t
}

func upTo(n int) []int {
	ids := make([]int, n)
	for i := range ids {
		ids[i] = i
	}
	return ids
}
