package crew

import (
	"slices"
	"strings"
	"testing"
)

func TestPlaceSharesOutTheCPUsOfEachHost(t *testing.T) {
	on := func(host string, cpus ...int) Member {
		return Member{Host: host, CPUs: cpus, Threads: len(cpus), LauncherCPUs: 4}
	}
	free, asked, limited := on("a", 0, 1, 2, 3), on("a", 0), on("a", 0, 1, 2, 3)
	asked.Workers, limited.Threads = 3, 2
	for name, c := range map[string]struct {
		members []Member
		want    []Seat
		warning string
	}{
		"one to a host":  {[]Member{free, on("b", 0, 1, 2, 3)}, []Seat{{4, 1}, {4, 1}}, ""},
		"unbound":        {[]Member{free, free, free}, []Seat{{2, 3}, {1, 3}, {1, 3}}, ""},
		"one to a node":  {[]Member{on("a", 0, 1), on("a", 2, 3)}, []Seat{{2, 2}, {2, 2}}, ""},
		"two to a node":  {[]Member{on("a", 0, 1), on("a", 2, 3), on("a", 0, 1)}, []Seat{{1, 3}, {2, 3}, {1, 3}}, ""},
		"too many":       {slices.Repeat([]Member{free}, 5), slices.Repeat([]Seat{{1, 5}}, 5), ""},
		"under a quota":  {[]Member{limited, limited}, []Seat{{1, 2}, {1, 2}}, ""},
		"bound to cores": {[]Member{free, on("b", 0), on("b", 1)}, []Seat{{4, 1}, {1, 2}, {1, 2}}, "on b are bound to 2 of its 4 CPUs"},
		"with --workers": {[]Member{asked, on("a", 1)}, []Seat{{3, 2}, {1, 2}}, ""},
	} {
		seats, warning := place(c.members)
		if !slices.Equal(seats, c.want) || !strings.Contains(warning, c.warning) || (warning == "") != (c.warning == "") {
			t.Errorf("%s: %v and %q, want %v and %q", name, seats, warning, c.want, c.warning)
		}
	}
}
