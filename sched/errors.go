package sched

import (
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/pluqpar/pluqpar/internal/taskgraph"
)

// ErrClosed is the error of running a graph on a pool that has been closed.
var ErrClosed = errors.New("sched: the pool is closed")

var (
	errZeroPool    = errors.New("sched: the pool was not made by NewPool")
	errNilGraph    = errors.New("sched: the graph is nil")
	errNilFunction = errors.New("sched: the function to call is nil")
)

// PanicError reports a task that panicked or called [runtime.Goexit]. It takes
// the place of any ordinary error of the same call, even an earlier one.
type PanicError struct {
	Task  string // its name, or "#" and its position in its graph; empty outside any graph
	Value any    // what was passed to panic; nil for Goexit
	Stack []byte // of the goroutine at that moment

	who string // for the message, where Task does not say enough
}

func (e *PanicError) Error() string {
	who := e.who
	switch {
	case who != "":
	case e.Task == "":
		who = "a call outside any graph"
	default:
		who = fmt.Sprintf("task %q", e.Task)
	}
	if e.Value == nil {
		return fmt.Sprintf("sched: %s called runtime.Goexit\n\n%s", who, e.Stack)
	}
	return fmt.Sprintf("sched: %s panicked: %v\n\n%s", who, e.Value, e.Stack)
}

// Unwrap returns the panic's value if that is an error.
func (e *PanicError) Unwrap() error {
	err, _ := e.Value.(error)
	return err
}

// aborted describes the panic or Goexit that is unwinding the stack. The task
// may be nil.
func aborted(task *taskgraph.Task, recovered any) error { return abortedIn("", task, recovered) }

// abortedIn is aborted with the words for the function at fault.
func abortedIn(who string, task *taskgraph.Task, recovered any) error {
	e := &PanicError{Value: recovered, Stack: debug.Stack(), who: who}
	if task != nil {
		e.Task = task.Label()
	}
	return e
}

// worse chooses the error to report: the first, unless that would hide a panic.
func worse(first, second error) error {
	if first == nil || second != nil && isPanic(second) && !isPanic(first) {
		return second
	}
	return first
}

func isPanic(err error) bool {
	var p *PanicError
	return errors.As(err, &p)
}
