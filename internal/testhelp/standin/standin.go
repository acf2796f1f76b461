// Package standin runs the processes of a cluster as goroutines, for tests.
package standin

import (
	"context"
	"fmt"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// A Process is a cluster.Group. It is as strict as MPI may be: every send waits for
// its receiver, and calls that overlap or do not match are errors.
type Process struct {
	Sent int // bytes, counted for each receiver

	index int
	links [][]chan message // by sender and receiver
	busy  atomic.Bool
}

type message struct {
	broadcast bool
	data      []byte
}

// Run calls body on so many processes, and ends them all at the first error.
func Run(ctx context.Context, size int, body func(context.Context, *Process) error) error {
	links := make([][]chan message, size)
	for from := range links {
		for range size {
			links[from] = append(links[from], make(chan message))
		}
	}
	job, ctx := errgroup.WithContext(ctx)
	for index := range size {
		job.Go(func() error { return body(ctx, &Process{index: index, links: links}) })
	}
	return job.Wait()
}

// Size returns the number of processes.
func (p *Process) Size() int { return len(p.links) }

// Index returns that of this process.
func (p *Process) Index() int { return p.index }

// Broadcast copies the data of one process to all the others.
func (p *Process) Broadcast(ctx context.Context, from int, data []byte) (err error) {
	if from != p.index {
		return p.receive(ctx, from, message{true, data})
	}
	for to := 0; to < p.Size() && err == nil; to++ {
		if to != from {
			err = p.send(ctx, to, message{true, data})
		}
	}
	return err
}

// Send waits for the matching Receive.
func (p *Process) Send(ctx context.Context, to int, data []byte) error {
	return p.send(ctx, to, message{false, data})
}

// Receive fills data.
func (p *Process) Receive(ctx context.Context, from int, data []byte) error {
	return p.receive(ctx, from, message{false, data})
}

func (p *Process) enter(m message) error {
	if p.busy.Swap(true) || len(m.data) == 0 {
		return fmt.Errorf("process %d made two calls at once, or one without data", p.index)
	}
	return nil
}

func (p *Process) send(ctx context.Context, to int, m message) error {
	if err := p.enter(m); err != nil {
		return err
	}
	defer p.busy.Store(false)
	select {
	case p.links[p.index][to] <- message{m.broadcast, append([]byte{}, m.data...)}:
		p.Sent += len(m.data)
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (p *Process) receive(ctx context.Context, from int, into message) error {
	if err := p.enter(into); err != nil {
		return err
	}
	defer p.busy.Store(false)
	select {
	case m := <-p.links[from][p.index]:
		if m.broadcast != into.broadcast || len(m.data) != len(into.data) {
			return fmt.Errorf("process %d expected %d bytes from %d and got %d, or another kind of message", p.index, len(into.data), from, len(m.data))
		}
		copy(into.data, m.data)
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
