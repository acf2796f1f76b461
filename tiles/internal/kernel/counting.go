package kernel

import "sync/atomic"

// Counting returns a copy of k whose Multiply also adds the number of entries
// that it reduces to count.
func (k *Kernel) Counting(count *atomic.Int64) *Kernel {
	counting := *k
	counting.reductions = count
	return &counting
}
