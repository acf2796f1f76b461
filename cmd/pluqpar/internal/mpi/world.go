//go:build mpi && cgo

package mpi

import (
	"context"
	"errors"
	"os"
	"runtime"
	"slices"
	"time"
)

const (
	mostBytes      = 1 << 30 // in one call, whose count has 32 bits
	mostAlarmBytes = 2 << 10 // so few are sent without waiting for the receiver

	shortestPause = 10 * time.Microsecond
	longestPause  = time.Millisecond
	alarmInterval = 20 * time.Millisecond
)

var errUnfinished = errors.New("MPI: an earlier message was left unfinished")

// A world makes all its calls from one thread, which runs serve.
type world struct {
	index, size int
	work        chan func()
	left        chan struct{} // closed once the thread has ended
	alarms      chan []byte

	// These belong to the thread.
	pinner     runtime.Pinner
	unfinished bool
	leaving    bool
	alarmRoom  []byte // nil where no alarm is awaited
}

// Join starts MPI. A process can do so once.
func Join() (World, error) {
	// PSM would take signals that belong to Go. UCX has taken its own as it was
	// loaded, and Go's runtime has since taken them back.
	for _, name := range []string{"IPATH_NO_BACKTRACE", "HFI_NO_BACKTRACE"} {
		if err := os.Setenv(name, "1"); err != nil {
			return nil, err
		}
	}
	w := &world{work: make(chan func()), left: make(chan struct{}), alarms: make(chan []byte, 1)}
	joined := make(chan error)
	go func() {
		runtime.LockOSThread()
		var err error
		w.index, w.size, err = callJoin()
		if joined <- err; err == nil {
			w.serve()
		}
	}()
	if err := <-joined; err != nil {
		return nil, err
	}
	return w, nil
}

func (w *world) serve() {
	defer close(w.left)
	if w.index == 0 {
		w.alarmRoom = make([]byte, mostAlarmBytes)
	}
	idle := time.NewTicker(alarmInterval)
	defer idle.Stop()
	for !w.leaving {
		select {
		case do := <-w.work:
			do()
		case <-idle.C:
			w.listen()
		}
	}
}

// listen passes on the first alarm, once it has come.
func (w *world) listen() {
	if w.alarmRoom == nil {
		return
	}
	if alarm := callTakeAlarm(w.alarmRoom); len(alarm) > 0 {
		w.alarmRoom = nil
		w.alarms <- alarm
	}
}

// onThread calls do there and waits for it, unless MPI has been left.
func (w *world) onThread(do func() error) error {
	result := make(chan error, 1)
	select {
	case w.work <- func() { result <- do() }:
		return <-result
	case <-w.left:
		return errors.New("MPI: this process has left the job")
	}
}

func (w *world) Size() int             { return w.size }
func (w *world) Index() int            { return w.index }
func (w *world) Alarms() <-chan []byte { return w.alarms }

func (w *world) Broadcast(ctx context.Context, from int, data []byte) error {
	return w.transfer(ctx, broadcast, from, data)
}

func (w *world) Send(ctx context.Context, to int, data []byte) error {
	return w.transfer(ctx, send, to, data)
}

func (w *world) Receive(ctx context.Context, from int, data []byte) error {
	return w.transfer(ctx, receive, from, data)
}

func (w *world) transfer(ctx context.Context, k kind, peer int, data []byte) error {
	return w.onThread(func() error {
		if w.unfinished {
			return errUnfinished
		}
		for piece := range slices.Chunk(data, mostBytes) {
			w.unfinished = true
			w.pinner.Pin(&piece[0]) // for good, if this piece fails
			if err := callBegin(k, peer, piece); err != nil {
				return err
			}
			if err := w.await(ctx); err != nil {
				return err
			}
			w.pinner.Unpin()
			w.unfinished = false
		}
		return nil
	})
}

// await polls the less often the longer it has waited, and stays open to Raise and Abort.
func (w *world) await(ctx context.Context) error {
	const bursts, patience = 8, 16
	for start := time.Now(); ; {
		pause := min(max(time.Since(start)/patience, shortestPause), longestPause)
		if done, err := callAdvance(bursts, pause); done || err != nil {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case do := <-w.work:
			do()
		default:
			w.listen()
		}
	}
}

func (w *world) Raise(alarm []byte) {
	_ = w.onThread(func() error { // after Leave nobody listens
		callRaise(alarm[:min(len(alarm), mostAlarmBytes)])
		return nil
	})
}

func (w *world) Leave() {
	_ = w.onThread(func() error { // a second call has nothing to do
		w.leaving = true
		callLeave()
		return nil
	})
}

func (w *world) Abort(code int) {
	_ = w.onThread(func() error { // after Leave the others have ended
		callAbort(code)
		return nil
	})
}
