// Package numa describes the machine to a parallel program, and ties threads and memory to it.
//
// A CPU is what the kernel schedules on: one hardware thread. CPUs that share a core are
// siblings. A node is a group of CPUs with the memory that is nearest to them.
//
// Nothing here is needed for a program to be right. Where the system refuses, or is not Linux,
// [Detect] describes a flat machine and says why, [Pin] returns an error and [Place] does nothing.
package numa

import (
	"cmp"
	"slices"
)

// CPU is one hardware thread and the groups that it belongs to.
type CPU struct {
	ID     int // the kernel's number for it, as [Pin] takes it
	Core   int // the lowest ID on the same physical core
	Cache  int // the lowest ID behind the same last-level cache
	Socket int // the physical package
	Node   int // the kernel's number for its node
}

// Node is a NUMA node on which this process may run.
type Node struct {
	ID   int   // the kernel's number for it
	CPUs []int // the allowed CPUs, in increasing order
}

// Topology is the part of the machine that this process may use.
type Topology struct {
	// CPUs holds the allowed CPUs, at least one, in the order in which workers should take them:
	// one thread of every core before any sibling, and within that, big cores before little ones,
	// node by node and cache by cache.
	CPUs []CPU
	// Nodes holds the nodes that have an allowed CPU, at least one, by increasing ID.
	Nodes []Node
	// Degraded has one sentence for each thing that could not be learnt or done here.
	Degraded []string

	nodeDistances map[[2]int]int // by pair of node IDs, in the firmware's units
}

// Detect reads the topology within the process's affinity mask. It never fails: what it cannot
// learn it takes to be flat, and it gives the reason in Degraded. Each call reads afresh.
func Detect() *Topology {
	return detect()
}

// CPU returns the allowed CPU with the given ID, and whether there is one.
func (t *Topology) CPU(id int) (CPU, bool) {
	i := slices.IndexFunc(t.CPUs, func(c CPU) bool { return c.ID == id })
	if i < 0 {
		return CPU{}, false
	}
	return t.CPUs[i], true
}

// Cores returns the number of physical cores that have an allowed CPU.
func (t *Topology) Cores() int {
	cores := map[int]bool{}
	for _, c := range t.CPUs {
		cores[c.Core] = true
	}
	return len(cores)
}

// The steps of [Topology.Distance], nearest first.
const (
	sameCPU = iota
	sameCore
	sameCache
	sameNode
	otherNode
)

// defaultNodeDistance is what firmware usually reports for a node one hop away.
const defaultNodeDistance = 20

// Distance ranks how costly it is for a to use data that b has touched. Only the order of the
// results has a meaning: the same CPU (0), a sibling, a shared last-level cache, the same node,
// then other nodes by the firmware's distance table.
func (t *Topology) Distance(a, b CPU) int {
	switch {
	case a.ID == b.ID:
		return sameCPU
	case a.Node != b.Node:
		return otherNode + cmp.Or(t.nodeDistances[[2]int{a.Node, b.Node}], defaultNodeDistance)
	case a.Core == b.Core:
		return sameCore
	case a.Cache == b.Cache:
		return sameCache
	default:
		return sameNode
	}
}

// newTopology groups cpus, given by increasing ID, into nodes and puts them in placement order.
// A CPU's class is 0 for the fastest kind of core.
func newTopology(cpus []CPU, class map[int]int) *Topology {
	threadsSeen := map[int]int{} // by core
	thread := map[int]int{}      // by CPU: how many allowed siblings come before it
	members := map[int][]int{}   // by node
	for _, c := range cpus {
		thread[c.ID] = threadsSeen[c.Core]
		threadsSeen[c.Core]++
		members[c.Node] = append(members[c.Node], c.ID)
	}
	slices.SortStableFunc(cpus, func(a, b CPU) int {
		return cmp.Or(thread[a.ID]-thread[b.ID], class[a.ID]-class[b.ID], a.Node-b.Node, a.Socket-b.Socket, a.Cache-b.Cache)
	})
	t := &Topology{CPUs: cpus}
	for id, ids := range members {
		t.Nodes = append(t.Nodes, Node{ID: id, CPUs: ids})
	}
	slices.SortFunc(t.Nodes, func(a, b Node) int { return a.ID - b.ID })
	return t
}

// flatTopology describes n CPUs about which nothing else is known.
func flatTopology(n int, reason string) *Topology {
	cpus := make([]CPU, n)
	for id := range cpus {
		cpus[id] = CPU{ID: id, Core: id}
	}
	t := newTopology(cpus, nil)
	t.Degraded = []string{reason}
	return t
}
