// Package sched runs the graphs of package dag, and fork-join code, on a pool of
// work-stealing workers.
//
// [Run], [Join] and [For] need no set-up: inside a task they use that task's
// pool, and elsewhere the [Default] one. They nest freely, and a task that waits
// in one of them leaves its worker to other tasks. [NewPool] makes a pool with a
// chosen size, CPU set and pinning.
//
// The first error or a cancelled context stops new tasks, and the call returns
// once the running ones have ended. A panic is returned as a [*PanicError].
// The pool stays usable after any of these.
package sched

// Vocabulary of the implementation:
//
//   - A worker is the right to run tasks, with the queues that go with it. A
//     pool has a fixed number. A sleeping worker has no goroutine.
//   - A runner is a goroutine that holds a worker, or has given it up to wait.
//   - A job is an entry of a queue: a ready task, the second call of a Join, or
//     a runner that can go on.
//   - A frame is the state of one graph or subgraph while it runs.
//   - A scope is something to wait for: a whole run, or the second call of a Join.
