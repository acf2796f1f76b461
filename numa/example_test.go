package numa_test

import (
	"fmt"

	"github.com/pluqpar/pluqpar/numa"
)

func ExamplePin() {
	first := numa.Detect().CPUs[0]
	// A refusal is no reason to stop: the work is only not tied to its caches.
	if restore, err := numa.Pin(first.ID); err == nil {
		defer func() { _ = restore() }()
	}
	fmt.Println("working")
	// Output: working
}
