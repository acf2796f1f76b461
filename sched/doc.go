// Package sched runs the graphs of package dag, and fork-join code, on a pool of
// work-stealing workers that a whole program can share.
//
// [Run], [Stream], [For], [Reduce], [Join] and [Split] need no set-up: inside a
// task they use that task's pool, and elsewhere the [Default] one. They nest
// freely, and a task that waits in one of them, or in [Block], leaves its worker
// to other tasks. [NewPool] makes a pool with a chosen size, CPU set and pinning,
// and [WithPool] or [Pool.Do] chooses it.
//
// Tasks are not goroutines: few run at once. One that waits for I/O should do so
// in [Block], and tasks should not wait for each other on channels.
//
// Each call from outside the pool is a run, with all that nests in it. Runs get
// equal shares of the workers' time, and priorities order the tasks within one.
//
// The first error or a cancelled context stops new tasks, and the call returns
// once the running ones have ended. A panic is returned as a [*PanicError].
// The pool stays usable after any of these.
package sched

// Vocabulary of the implementation:
//
//   - A worker is the right to run tasks. A pool has a fixed number. A sleeping
//     worker has no goroutine.
//   - A stand-in is an extra worker, tied to one share, that takes the place of
//     a blocked one.
//   - A runner is a goroutine that holds a worker, or has given it up to wait.
//   - A job is an entry of a queue: a ready task, a part of a loop, the second
//     call of a Join, or a runner that can go on.
//   - A share is the queues of one call from outside. Workers serve shares in turns.
//   - A run is one call of Run, Stream, For or Reduce, nested or not.
//   - A frame is the state of one graph or subgraph while it runs.
//   - A scope is something to wait for: a run, or the second call of a Join.
