package crew

import (
	"context"
	"fmt"
	"time"
)

// Dismiss lets the others go, from the first process. It does nothing during an order.
// They stay until the answer is written: once MPI has been left, MPICH's launcher
// reports an interrupted job as a success.
func (c *Crew) Dismiss(ctx context.Context) (err error) {
	if c.stage.Load() == calling {
		_, err = c.callRoll(ctx, Member{})
	}
	if err != nil || !c.stage.CompareAndSwap(idle, busy) {
		return err
	}
	if err := c.announce(ctx, nil); err != nil {
		return err
	}
	c.Leave()
	c.stage.Store(dismissed)
	return nil
}

// End ends the job, for a process that is about to exit with the code. It is orderly
// if the others wait for the first. Like Break and OnFailure, it takes a nil crew.
func (c *Crew) End(code int) {
	switch {
	case c == nil || c.Follows() && code == 0:
	case c.Follows() || c.Dismiss(context.Background()) != nil || c.stage.Load() != dismissed:
		c.Break(max(code, 1))
	}
}

// Break ends the job at any moment, and from any goroutine.
func (c *Crew) Break(code int) {
	const relayTime = 100 * time.Millisecond // for the launcher to pass on what has been printed
	if c != nil {
		time.Sleep(relayTime)
		c.Abort(code)
	}
}

// Fail has the first process tell why this one cannot go on, and end the job.
// It returns only if that does not happen, with the message that is still to be told.
func (c *Crew) Fail(code int, reason string) string {
	const patience = 3 * time.Second
	message := fmt.Sprintf("process %d on %s: %s", c.Index(), c.host, reason)
	c.Raise(append([]byte{byte(code)}, message...))
	time.Sleep(patience)
	return message
}

// OnFailure has the first process call end with what another gives to Fail.
func (c *Crew) OnFailure(end func(code int, message string)) {
	if c != nil && !c.Follows() {
		go func() {
			alarm := <-c.Alarms()
			end(int(alarm[0]), string(alarm[1:]))
		}()
	}
}
