package cluster

import (
	"context"
	"encoding/binary"

	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

// A Group carries bytes between the processes of a job, as MPI does.
//
// This package makes one call at a time, though not always from one goroutine.
// Both ends of a message give the same length, which is never zero. A call returns
// when its data may be used again, or soon after ctx is done, and should leave the
// CPU to others while it waits.
type Group interface {
	// Size is the number of processes, and Index that of this one, from 0.
	Size() int
	Index() int

	// Broadcast copies the data of one process to all the others.
	Broadcast(ctx context.Context, from int, data []byte) error

	// Send may wait for the matching Receive. Messages keep their order.
	Send(ctx context.Context, to int, data []byte) error
	Receive(ctx context.Context, from int, data []byte) error
}

// first is the process that has the right-hand sides and gets the answers.
const first = 0

// A route is one end of a message or a broadcast.
type route struct {
	call    func(ctx context.Context, peer int, data []byte) error
	peer    int
	sending bool
}

func broadcast(g Group, from int) route { return route{g.Broadcast, from, from == g.Index()} }

func (r route) bytes(ctx context.Context, data []byte) error {
	if len(data) == 0 {
		return nil
	}
	return sched.Block(ctx, func(ctx context.Context) error { return r.call(ctx, r.peer, data) })
}

// words sends the words, or overwrites them.
func (r route) words(ctx context.Context, words []uint64) error {
	data := make([]byte, 0, 8*len(words))
	for _, word := range words {
		data = binary.LittleEndian.AppendUint64(data, word)
	}
	err := r.bytes(ctx, data)
	for k := range words {
		words[k] = binary.LittleEndian.Uint64(data[8*k:])
	}
	return err
}

// A courier moves matrices in pieces, so that none is copied whole.
type courier struct {
	Group
	buffer []byte
}

// pieceBytes is large enough to hide the latency of a network.
const pieceBytes = 2 << 20

// carry sends m, or overwrites it.
func (c *courier) carry(ctx context.Context, r route, m *tiles.Matrix) (err error) {
	rowBytes := m.PackedRowBytes()
	if rowBytes == 0 {
		return nil
	}
	height := min(m.Rows(), max(1, pieceBytes/rowBytes))
	if len(c.buffer) < height*rowBytes {
		c.buffer = make([]byte, height*rowBytes)
	}
	for top := 0; top < m.Rows() && err == nil; top += height {
		piece := m.View(top, 0, min(height, m.Rows()-top), m.Cols())
		if r.sending {
			err = r.bytes(ctx, piece.AppendPacked(c.buffer[:0]))
			continue
		}
		data := c.buffer[:piece.Rows()*rowBytes]
		if err = r.bytes(ctx, data); err == nil {
			err = piece.SetPacked(data)
		}
	}
	return err
}

// move copies a block from one process to another, or within one. Each function
// is called only on the process that has that side.
func (c *courier) move(ctx context.Context, from, to int, src, dst func() *tiles.Matrix) error {
	switch self := c.Index(); {
	case self == from && from == to:
		dst().CopyFrom(src())
	case self == from:
		return c.carry(ctx, route{c.Send, to, true}, src())
	case self == to:
		return c.carry(ctx, route{c.Receive, from, false}, dst())
	}
	return nil
}
