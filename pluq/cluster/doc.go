// Package cluster spreads one elimination mod p over several processes.
//
// The rows of a [Matrix] are cut into slabs, which the processes of a [Group] hold
// in turn. Slab by slab, the owner finds a [pluq.Basis] of its rows and broadcasts
// it, and everyone reduces their later slabs by it. The pivots are those that
// [pluq.Decompose] finds. docs/cluster.md has the costs.
//
// Every process makes the same calls in the same order. A call that fails on one
// of them leaves the others waiting, so its caller must end the job. The exceptions
// are [pluq.ErrShape] and [pluq.InconsistentError], which all of them return.
package cluster
