package crew

import (
	"context"
	"fmt"
	"os"
	"runtime"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/mpi"
	"github.com/pluqpar/pluqpar/numa"
)

// A Member is what a process says of itself before the job starts. Any two versions
// must be able to exchange one, so its JSON only ever gains keys.
type Member struct {
	Version, Command, Modulus string
	Complaint                 string // about its own command line
	Workers                   int    // as its flag says, or 0

	Host         string
	CPUs         []int // that it may use
	LauncherCPUs int   // how many its parent may use, or 0
	Threads      int   // that it may keep busy, which a quota may hold below its CPUs
}

func (m Member) on(host string) Member {
	m.Host, m.LauncherCPUs, m.Threads = host, parentCPUs(), runtime.GOMAXPROCS(0)
	for _, cpu := range numa.Detect().CPUs {
		m.CPUs = append(m.CPUs, cpu.ID)
	}
	return m
}

// Report answers the roll call, from a process that follows.
func (c *Crew) Report(ctx context.Context, self Member) error {
	return report(ctx, c, self.on(c.host))
}

func (c *Crew) callRoll(ctx context.Context, self Member) ([]Member, error) {
	c.stage.Store(busy)
	return gather(ctx, c, self.on(c.host))
}

// Muster calls the roll, from the first process, and refuses processes that were
// not started alike. It shares out the CPUs, and has a warning if some will idle.
func (c *Crew) Muster(ctx context.Context, self Member) (seats []Seat, warning string, err error) {
	members, err := c.callRoll(ctx, self)
	if err == nil {
		err = checkAlike(members)
	}
	if err != nil {
		return nil, "", err
	}
	seats, warning = place(members)
	return seats, warning, nil
}

// CheckAlone has the warning of Muster for a launcher's only process, which joins no crew.
func CheckAlone(self Member) (warning string) {
	if _, size := mpi.Launched(); size == 1 {
		host, _ := os.Hostname() // only for the message
		_, warning = place([]Member{self.on(host)})
	}
	return warning
}

func checkAlike(members []Member) error {
	lead := members[first]
	for index, m := range members {
		differ := func(what, own, other string) error {
			return fmt.Errorf("the processes have different %s: %s on process 0 on %s, and %s on process %d on %s",
				what, own, lead.Host, other, index, m.Host)
		}
		switch {
		case m.Version != lead.Version:
			return differ("versions", lead.Version, m.Version)
		case m.Complaint != "":
			return fmt.Errorf("process %d on %s: %s", index, m.Host, m.Complaint)
		case m.Command != lead.Command:
			return differ("commands", lead.Command, m.Command)
		case m.Modulus != lead.Modulus:
			return differ("moduli", lead.Modulus, m.Modulus)
		}
	}
	return nil
}
