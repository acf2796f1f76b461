package kernel

import "sync/atomic"

// Counting returns a copy of k whose Multiply also adds the number of entries
// that it reduces to count.
func (k *Kernel) Counting(count *atomic.Int64) *Kernel {
	counted := func(multiply multiplyFunc, rows int) multiplyFunc {
		return func(c **byte, offset int, a, b *byte, steps, panels, stride int, next **byte, nextOffset, nextBytes int, constants *byte) {
			count.Add(int64(rows * panels * k.NR))
			multiply(c, offset, a, b, steps, panels, stride, next, nextOffset, nextBytes, constants)
		}
	}
	counting := *k
	counting.multiply6, counting.multiply1 = counted(k.multiply6, MR), counted(k.multiply1, 1)
	return &counting
}
