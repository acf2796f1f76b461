package source

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
)

// maxInMemory is how much of a pipe is kept in memory. Telling the format
// seldom takes more than a few lines; the rest goes to a temporary file.
const maxInMemory = 8 << 20

// A recorder keeps what is read from a pipe, so that it can be read again.
type recorder struct {
	input     io.Reader
	err       error // what ended the input; a terminal would not say so twice
	recording bool
	head      []byte
	tail      *os.File
	tailSize  int64
}

func (r *recorder) Read(p []byte) (int, error) {
	if r.err != nil {
		return 0, r.err
	}
	var n int
	n, r.err = r.input.Read(p)
	if r.recording && n > 0 {
		if err := r.keep(p[:n]); err != nil {
			r.err = fmt.Errorf("cannot keep the piped input while telling its format (name it with --from): %w", err)
		}
	}
	return n, r.err
}

func (r *recorder) keep(data []byte) error {
	if len(r.head) < maxInMemory {
		r.head = append(r.head, data...)
		return nil
	}
	if r.tail == nil {
		file, err := os.CreateTemp("", "pluqpar-input-")
		if err != nil {
			return err
		}
		// Where an open file can be removed, not even a kill leaves it behind.
		_ = os.Remove(file.Name())
		r.tail = file
	}
	n, err := r.tail.Write(data)
	r.tailSize += int64(n)
	return err
}

// replay returns the input from its start.
func (r *recorder) replay() io.Reader {
	head := bytes.NewReader(r.head)
	if r.tail == nil {
		return io.MultiReader(head, r)
	}
	return io.MultiReader(head, io.NewSectionReader(r.tail, 0, r.tailSize), r)
}

func (r *recorder) discard() {
	if r.tail != nil {
		_ = r.tail.Close()
		_ = os.Remove(r.tail.Name())
	}
}

// interruptible lets ctx end a Read that waits on a silent pipe.
func interruptible(ctx context.Context, input io.Reader) io.Reader {
	if ctx.Done() == nil {
		return input
	}
	return &detached{ctx: ctx, input: input}
}

// detached reads on another goroutine, into a buffer of its own, so that a
// read can be left behind.
type detached struct {
	ctx    context.Context
	input  io.Reader
	buffer []byte
}

func (d *detached) Read(p []byte) (int, error) {
	if err := d.ctx.Err(); err != nil {
		return 0, err
	}
	if len(d.buffer) < len(p) {
		d.buffer = make([]byte, len(p))
	}
	var n int
	done := make(chan error, 1)
	go func(buffer []byte) {
		var err error
		n, err = d.input.Read(buffer)
		done <- err
	}(d.buffer[:len(p)])
	select {
	case err := <-done:
		return copy(p, d.buffer[:n]), err
	case <-d.ctx.Done():
		return 0, d.ctx.Err()
	}
}
