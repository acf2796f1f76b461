package memlimit

import (
	"fmt"
	"math"
)

// A Budget counts a job's large allocations against a limit. It is not safe
// for concurrent use.
type Budget struct {
	limit Limit
	used  uint64
}

// NewBudget returns a budget with nothing reserved.
func NewBudget(limit Limit) *Budget { return &Budget{limit: limit} }

// Limit returns the limit that the budget keeps to.
func (b *Budget) Limit() Limit { return b.limit }

// Left returns the bytes not yet reserved.
func (b *Budget) Left() uint64 { return b.limit.Bytes - b.used }

// Reserve counts bytes that are about to be allocated for what, a noun phrase.
// If they do not fit it counts nothing, and its error gives the bytes needed
// and the bytes allowed.
func (b *Budget) Reserve(what string, bytes uint64) error {
	if bytes <= b.Left() {
		b.used += bytes
		return nil
	}
	needed := Describe(bytes)
	if b.used > 0 {
		needed += ", making " + Describe(b.used+min(bytes, math.MaxUint64-b.used)) + " in all"
	}
	return fmt.Errorf("not enough memory: %s needs %s, but %s allows %s",
		what, needed, b.limit.Source, Describe(b.limit.Bytes))
}

// Release gives back bytes that were reserved and are no longer in use.
func (b *Budget) Release(bytes uint64) { b.used -= min(bytes, b.used) }
