package goroutine

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

func beneath(frames int, body func()) {
	if frames == 0 {
		body()
	} else {
		beneath(frames-1, body)
	}
}

// The runtime does not promise the form of a stack trace. This fails if it changes.
func TestOnlyChannelsAndLocksBlock(t *testing.T) {
	for _, frames := range []int{0, 200} {
		var stop atomic.Bool
		var lock sync.Mutex
		var group, all sync.WaitGroup
		first, second := make(chan int), make(chan int)
		lock.Lock()
		group.Add(1)
		start := func(wait func()) ID {
			id := make(chan ID, 1)
			all.Go(func() {
				beneath(frames, func() {
					Counted(func() { beneath(frames, func() { id <- Current(); wait() }) })
				})
			})
			return <-id
		}
		until := func(pause func()) func() {
			return func() {
				for !stop.Load() {
					pause()
				}
			}
		}
		ids := []ID{start(lock.Lock), start(group.Wait), start(func() { <-first }), start(func() {
			select {
			case <-first:
			case second <- 0:
			}
		})}
		for began := time.Now(); !allBlocked(ids); runtime.Gosched() {
			if time.Since(began) > 20*time.Second {
				t.Fatalf("%d frames deep, the goroutines are not seen to block", frames)
			}
		}
		for name, pause := range map[string]func(){"runs": runtime.Gosched, "sleeps": func() { time.Sleep(time.Millisecond) }} {
			if id := start(until(pause)); TakeCensus().Blocked(id) {
				t.Errorf("%d frames deep, a goroutine that %s is taken to block", frames, name)
			}
		}
		stop.Store(true)
		lock.Unlock()
		group.Done()
		close(first)
		all.Wait()
	}
}

func allBlocked(ids []ID) bool {
	census := TakeCensus()
	return !slices.ContainsFunc(ids, func(id ID) bool { return !census.Blocked(id) })
}
