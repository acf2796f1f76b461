package goroutine

import (
	"runtime"
	"sync"
	"testing"
)

func afterGrowingTheStack(depth int, identify func() ID) ID {
	var ballast [512]byte
	if depth == 0 {
		runtime.Gosched()
		return identify()
	}
	defer runtime.KeepAlive(&ballast)
	return afterGrowingTheStack(depth-1, identify)
}

func TestIDsAreStableAndDistinct(t *testing.T) {
	for name, identify := range map[string]func() ID{"Current": Current, "fromStackTrace": fromStackTrace} {
		const goroutines = 50
		ids := make(chan ID)
		var alive, done sync.WaitGroup
		alive.Add(1)
		for range goroutines {
			done.Go(func() {
				id := identify()
				if later := afterGrowingTheStack(100, identify); later != id {
					t.Errorf("%s changed from %d to %d", name, id, later)
				}
				ids <- id
				alive.Wait()
			})
		}
		seen := map[ID]bool{0: true}
		for range goroutines {
			id := <-ids
			if seen[id] {
				t.Errorf("%s gave %d, which is 0 or taken", name, id)
			}
			seen[id] = true
		}
		alive.Done()
		done.Wait()
	}
}
