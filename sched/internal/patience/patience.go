// Package patience holds the rule that the scheduler and its simulator share:
// how long a worker without a job stays awake.
package patience

import (
	"math/bits"
	"time"
)

// Of returns how long each of so many workers looks for work before it sleeps: a
// few times what it costs to wake them all, which takes a round for each doubling.
func Of(workers int) time.Duration {
	const perRound = 200 * time.Microsecond
	return perRound * time.Duration(max(1, bits.Len(uint(workers))-1))
}
