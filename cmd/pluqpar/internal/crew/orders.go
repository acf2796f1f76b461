package crew

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"slices"
)

// Lead has the others carry out an order, while the first process does its own part.
// It returns the replies of all. After an error the job can only be ended.
func Lead[Order, Reply any](ctx context.Context, c *Crew, order Order, own func() (Reply, error)) ([]Reply, error) {
	text, err := json.Marshal(order)
	if err != nil {
		return nil, err
	}
	c.stage.Store(busy)
	if err := c.announce(ctx, text); err != nil {
		return nil, err
	}
	reply, err := own()
	if err != nil {
		return nil, err
	}
	return gather(ctx, c, reply)
}

// Follow is the other side of [Lead]. It returns at the first error, or once the crew is dismissed.
func Follow[Order, Reply any](ctx context.Context, c *Crew, carryOut func(Order) (Reply, error)) error {
	for {
		text, err := receive(ctx, c.Broadcast, first, nil)
		if err != nil {
			return err
		}
		if len(text) == 0 {
			c.Leave()
			return nil
		}
		var order Order
		if err := json.Unmarshal(text, &order); err != nil {
			return err
		}
		reply, err := carryOut(order)
		if err == nil {
			err = report(ctx, c, reply)
		}
		if err != nil {
			return err
		}
	}
}

// gather returns what each of the others gives to report, after own. They are then idle.
func gather[T any](ctx context.Context, c *Crew, own T) ([]T, error) {
	all := make([]T, c.Size())
	all[first] = own
	for from := 1; from < len(all); from++ {
		text, err := receive(ctx, c.Receive, from, nil)
		if err == nil {
			err = json.Unmarshal(text, &all[from])
		}
		if err != nil {
			return nil, err
		}
	}
	c.stage.Store(idle)
	return all, nil
}

func report[T any](ctx context.Context, c *Crew, value T) error {
	text, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return c.Post(ctx, first, text)
}

// Post sends a message whose length the receiver does not know.
func (c *Crew) Post(ctx context.Context, to int, message []byte) error {
	return send(ctx, c.Send, to, message)
}

// Collect returns what the first process has posted, in room if that is large enough.
func (c *Crew) Collect(ctx context.Context, room []byte) ([]byte, error) {
	return receive(ctx, c.Receive, first, room)
}

func (c *Crew) announce(ctx context.Context, message []byte) error {
	return send(ctx, c.Broadcast, first, message)
}

type transfer func(ctx context.Context, peer int, data []byte) error

func send(ctx context.Context, call transfer, peer int, message []byte) error {
	if err := call(ctx, peer, binary.LittleEndian.AppendUint64(nil, uint64(len(message)))); err != nil || len(message) == 0 {
		return err
	}
	return call(ctx, peer, message)
}

func receive(ctx context.Context, call transfer, peer int, room []byte) ([]byte, error) {
	head := make([]byte, 8)
	if err := call(ctx, peer, head); err != nil {
		return nil, err
	}
	length := int(binary.LittleEndian.Uint64(head))
	if length == 0 {
		return nil, nil
	}
	message := slices.Grow(room[:0], length)[:length]
	return message, call(ctx, peer, message)
}
