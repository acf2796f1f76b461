package tiles

import (
	"slices"
	"sync"
)

// workspace lends Strassen–Winograd its temporaries, and keeps them for the job's next
// steps. Fresh ones would each be faulted in, and pile up until the next collection.
type workspace struct {
	lock sync.Mutex
	left uint64   // bytes that may still be allocated
	idle [][]byte // the smallest first
}

// borrow returns memory of arbitrary content for each size, or nil if the bound forbids it.
func (w *workspace) borrow(sizes ...int) (lent [][]byte) {
	lent = w.reserve(sizes)
	for i := range lent {
		if lent[i] == nil {
			lent[i] = newMemory(sizes[i])
		}
	}
	return lent
}

// reserve leaves nil in place of what must be allocated.
func (w *workspace) reserve(sizes []int) [][]byte {
	w.lock.Lock()
	defer w.lock.Unlock()
	lent, idle, missing := make([][]byte, len(sizes)), slices.Clone(w.idle), uint64(0)
	for i, size := range sizes {
		// Memory of twice the size is left for the step that needs it.
		if k, _ := slices.BinarySearchFunc(idle, size, compareSize); k < len(idle) && len(idle[k])/2 < size {
			lent[i] = idle[k]
			idle = slices.Delete(idle, k, k+1)
		} else {
			missing += uint64(size)
		}
	}
	left := w.left
	for ; left < missing; idle = idle[:len(idle)-1] {
		if len(idle) == 0 {
			return nil
		}
		left += uint64(len(idle[len(idle)-1]))
	}
	clear(idle[len(idle):cap(idle)])
	w.left, w.idle = left-missing, idle
	return lent
}

func (w *workspace) giveBack(lent [][]byte) {
	w.lock.Lock()
	defer w.lock.Unlock()
	for _, memory := range lent {
		k, _ := slices.BinarySearchFunc(w.idle, len(memory), compareSize)
		w.idle = slices.Insert(w.idle, k, memory)
	}
}

func compareSize(memory []byte, size int) int { return len(memory) - size }
