// Package crew makes one job of the processes that mpirun starts.
//
// Only the first process runs the command, reads standard input and prints. The
// others answer its roll call (roll.go), carry out its orders (orders.go), and
// tell it if they fail (end.go), so that the job ends with one message.
package crew

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/mpi"
)

const first = 0

// A Crew is one process's view of a job. It is a cluster.Group that counts its bytes.
type Crew struct {
	mpi.World
	host  string
	stage atomic.Int32
	sent  int64
}

// The stages of the first process tell what the others are doing.
const (
	calling   = iota // they wait for the roll call
	idle             // they wait for an order
	busy             // they are somewhere in one
	dismissed        // they have gone
)

// Join returns the crew, or nil if this process is on its own. If that is not
// what its launcher meant, the first process also gets a warning.
func Join() (c *Crew, warning string, err error) {
	index, size := mpi.Launched()
	if size < 2 {
		return nil, "", nil
	}
	world, err := mpi.Join()
	switch {
	case errors.Is(err, mpi.ErrAbsent):
		warning = fmt.Sprintf("%v, so each of the %d processes will do the whole job: build it with -tags mpi", err, size)
	case err != nil:
		return nil, "", err
	case world.Size() == 1:
		world.Leave()
		warning = fmt.Sprintf("this pluqpar was built with another MPI than its launcher's, so each of the %d processes will do the whole job", size)
	default:
		host, _ := os.Hostname() // without one, all seem to share a host, which only wastes CPUs
		return &Crew{World: world, host: host}, "", nil
	}
	if index != first {
		warning = ""
	}
	return nil, warning, nil
}

// Follows reports whether this is a process of a crew, and not its first.
func (c *Crew) Follows() bool { return c != nil && c.Index() != first }

// Host names this process's machine.
func (c *Crew) Host() string { return c.host }

// Sent returns the bytes that this process has sent, counted for each receiver.
func (c *Crew) Sent() int64 { return c.sent }

// Broadcast copies the data of one process to all the others.
func (c *Crew) Broadcast(ctx context.Context, from int, data []byte) error {
	if from == c.Index() {
		c.sent += int64(len(data)) * int64(c.Size()-1)
	}
	return c.World.Broadcast(ctx, from, data)
}

// Send hands data to a process that calls Receive.
func (c *Crew) Send(ctx context.Context, to int, data []byte) error {
	c.sent += int64(len(data))
	return c.World.Send(ctx, to, data)
}
