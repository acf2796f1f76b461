package numa

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// discovery builds a Topology from sysfs, and collects the reasons for what it has to guess.
type discovery struct {
	sysfs
	degraded []string
}

// discover describes the allowed CPUs, of which there is at least one, in increasing order.
func discover(tree sysfs, allowed []int) *Topology {
	d := discovery{sysfs: tree}
	nodes, nodeOf := d.nodes()
	var cpus []CPU
	firstInSocket := map[int]int{}
	for _, id := range d.online(allowed) {
		c := CPU{ID: id, Core: d.core(id), Socket: d.socket(id), Node: nodeOf[id]}
		if _, seen := firstInSocket[c.Socket]; !seen {
			firstInSocket[c.Socket] = id
		}
		c.Cache = d.lastCache(id, firstInSocket[c.Socket])
		cpus = append(cpus, c)
	}
	t := newTopology(cpus, d.classes(cpus))
	t.nodeDistances = d.distances(nodes)
	t.Degraded = d.degraded
	return t
}

func (d *discovery) degrade(reason string) {
	if !slices.Contains(d.degraded, reason) {
		d.degraded = append(d.degraded, reason)
	}
}

// online drops the CPUs that are switched off. A list that leaves none cannot be right, since
// this code is running, so it is ignored.
func (d *discovery) online(allowed []int) []int {
	online, _ := d.list("cpu/online")
	if usable := intersect(allowed, online); len(usable) > 0 {
		return usable
	}
	return allowed
}

// intersect returns the members of a that are also in the increasing list b.
func intersect(a, b []int) []int {
	return slices.DeleteFunc(slices.Clone(a), func(id int) bool {
		_, found := slices.BinarySearch(b, id)
		return !found
	})
}

func (d *discovery) core(cpu int) int {
	core, ok := d.lowest(fmt.Sprintf("cpu/cpu%d/topology/thread_siblings_list", cpu))
	if !ok {
		d.degrade("sysfs does not list SMT siblings: each CPU counts as a core")
		return cpu
	}
	return core
}

func (d *discovery) socket(cpu int) int {
	socket, err := d.number(fmt.Sprintf("cpu/cpu%d/topology/physical_package_id", cpu))
	if err != nil {
		return 0
	}
	return max(socket, 0) // some firmware leaves it at -1
}

func (d *discovery) lastCache(cpu, fallback int) int {
	if caches := d.dataCaches(cpu); len(caches) > 0 {
		if first, ok := d.lowest(caches[len(caches)-1].dir + "/shared_cpu_list"); ok {
			return first
		}
	}
	d.degrade("sysfs does not describe the caches: each socket counts as sharing one")
	return fallback
}

// classes numbers the kinds of core, from 0 for the fastest. Cores within a tenth of each other
// are one kind: a slightly higher clock is not worth scattering a pool over the machine.
func (d *discovery) classes(cpus []CPU) map[int]int {
	capacity := map[int]int{}
	for _, c := range cpus {
		var err error
		if capacity[c.ID], err = d.number(fmt.Sprintf("cpu/cpu%d/cpu_capacity", c.ID)); err != nil {
			return nil // most machines have one kind, and no such file
		}
	}
	ids := slices.SortedFunc(maps.Keys(capacity), func(a, b int) int { return capacity[b] - capacity[a] })
	class, leader := map[int]int{}, ids[0]
	for _, id := range ids {
		class[id] = class[leader]
		if 10*capacity[id] < 9*capacity[leader] {
			class[id]++
			leader = id
		}
	}
	return class
}

// nodes returns every online node, those without CPUs included, and the node of each CPU.
func (d *discovery) nodes() (ids []int, nodeOf map[int]int) {
	const reason = "sysfs does not describe the NUMA nodes: the machine counts as one node"
	ids, err := d.list("node/online")
	if err != nil || len(ids) == 0 {
		d.degrade(reason)
		return nil, nil
	}
	nodeOf = map[int]int{}
	for _, node := range ids {
		cpus, err := d.list(fmt.Sprintf("node/node%d/cpulist", node))
		if err != nil {
			d.degrade(reason)
			return nil, nil
		}
		for _, cpu := range cpus {
			nodeOf[cpu] = node
		}
	}
	return ids, nodeOf
}

// distances reads the firmware's table. A row has one column for each online node, so where
// node numbers have gaps a column's position is not the node's number.
func (d *discovery) distances(nodes []int) map[[2]int]int {
	table := map[[2]int]int{}
	for _, from := range nodes {
		text, _ := d.text(fmt.Sprintf("node/node%d/distance", from))
		row := strings.Fields(text)
		for column, to := range nodes {
			if len(row) == len(nodes) {
				table[[2]int{from, to}], _ = strconv.Atoi(row[column])
			}
			if from != to && table[[2]int{from, to}] <= 0 {
				d.degrade("sysfs does not give the distances between nodes: all count as equally far")
				return nil
			}
		}
	}
	return table
}
