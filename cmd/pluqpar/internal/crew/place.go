package crew

import (
	"fmt"
	"maps"
	"slices"
)

// A Seat is a process's part of its host.
type Seat struct {
	Workers int
	Sharers int // the processes on the host, this one included
}

// place gives each CPU to one of the processes that may use it.
func place(members []Member) (seats []Seat, warning string) {
	hosts := map[string][]int{}
	for index, m := range members {
		hosts[m.Host] = append(hosts[m.Host], index)
	}
	seats = make([]Seat, len(members))
	for _, host := range slices.Sorted(maps.Keys(hosts)) {
		users, offered := map[int][]int{}, 0
		for _, index := range hosts[host] {
			for _, cpu := range members[index].CPUs {
				users[cpu] = append(users[cpu], index)
			}
			offered = max(offered, members[index].LauncherCPUs)
		}
		for _, cpu := range slices.Sorted(maps.Keys(users)) {
			poorest := slices.MinFunc(users[cpu], func(a, b int) int { return seats[a].Workers - seats[b].Workers })
			seats[poorest].Workers++
		}
		chosen := false
		for _, index := range hosts[host] {
			m, seat := members[index], &seats[index]
			seat.Sharers = len(hosts[host])
			if m.Threads < len(m.CPUs) { // a quota, which is the whole job's
				seat.Workers = min(seat.Workers, m.Threads/seat.Sharers)
			}
			if seat.Workers = max(seat.Workers, 1); m.Workers > 0 {
				seat.Workers, chosen = m.Workers, true
			}
		}
		if warning == "" && !chosen && len(users) < offered {
			warning = fmt.Sprintf("the processes on %s are bound to %d of its %d CPUs, and the rest will idle: give mpirun --bind-to none",
				host, len(users), offered)
		}
	}
	return seats, warning
}
