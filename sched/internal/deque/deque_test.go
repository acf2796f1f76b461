package deque

import (
	"math"
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
)

func TestAgreesWithASlice(t *testing.T) {
	for _, start := range []int64{0, math.MaxInt32 - 100, math.MaxUint32 - 100} {
		var d Deque[int]
		d.top.Store(start)
		d.bottom.Store(start)
		var model []*int
		random := rand.New(rand.NewPCG(1, uint64(start)))
		for step := range 20000 {
			var got, want *int
			pushShare := 2 + 5*(step/1000%2) // of 10: fill and drain in turn
			switch choice := random.IntN(10); {
			case choice < pushShare:
				model = append(model, new(step))
				d.Push(model[len(model)-1])
			case choice == 8 && len(model) > 0:
				if want = model[len(model)-1]; !d.Reclaim(new(int)) && d.Reclaim(want) {
					got, model = want, model[:len(model)-1]
				}
			case choice%2 == 0:
				if got = d.Pop(); len(model) > 0 {
					want, model = model[len(model)-1], model[:len(model)-1]
				}
			default:
				if got = d.Steal(); len(model) > 0 {
					want, model = model[0], model[1:]
				}
			}
			d.Trim()
			if got != want || d.Empty() != (len(model) == 0) {
				t.Fatalf("from position %d, step %d: took %v, want %v; Empty is %v with %d items", start, step, got, want, d.Empty(), len(model))
			}
		}
	}
}

func TestEachItemIsTakenOnce(t *testing.T) {
	items := make([]atomic.Int32, 100_000)
	var d Deque[atomic.Int32]
	var finished atomic.Bool
	var thieves sync.WaitGroup
	for range 3 {
		thieves.Go(func() {
			for !finished.Load() || !d.Empty() {
				if item := d.Steal(); item != nil {
					item.Add(1)
				} else {
					runtime.Gosched()
				}
			}
		})
	}
	random := rand.New(rand.NewPCG(2, 0))
	for i := range items {
		d.Push(&items[i])
		if i%3 == 0 && d.Reclaim(&items[i]) {
			d.Push(&items[i]) // to the slot that still has it
		}
		for i/500%2 == 0 && random.IntN(3) > 0 {
			if item := d.Pop(); item != nil {
				item.Add(1)
			}
			d.Trim()
		}
	}
	finished.Store(true)
	thieves.Wait()
	for i := range items {
		if n := items[i].Load(); n != 1 {
			t.Fatalf("item %d was taken %d times", i, n)
		}
	}
}
