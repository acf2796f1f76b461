package goroutine

import (
	"bytes"
	"runtime"
	"strconv"
	"time"
)

// Counted calls body so that a [Census] can find the calling goroutine meanwhile.
func Counted(body func()) { showID(uintptr(Current()), body) }

// showID has a goroutine's ID as an argument, which stack traces print. To learn
// the number that heads its trace would cost each wake-up some 20 µs.
//
//go:noinline
func showID(id uintptr, body func()) {
	body()
	keep(id) // or the argument would stay in a register, and be lost
}

//go:noinline
func keep(uintptr) {}

// Census says which goroutines were waiting for a channel or a lock at one moment.
type Census struct {
	blocked map[ID]bool
	// The trace of a deep stack leaves out its middle, where the ID may be.
	deepOneBlocks, deepOneRuns bool
}

// TakeCensus stops the program to read all stacks: see [CensusInterval].
func TakeCensus() *Census {
	c := &Census{blocked: map[ID]bool{}}
	for trace := range bytes.SplitSeq(allStacks(), []byte("\n\n")) {
		switch id := idIn(trace); {
		case id != 0:
			c.blocked[id] = blocked(trace)
		case !bytes.Contains(trace, []byte("frames elided...")):
		case blocked(trace):
			c.deepOneBlocks = true
		default:
			c.deepOneRuns = true
		}
	}
	return c
}

// Blocked reports whether a goroutine was within [Counted], and waiting.
func (c *Census) Blocked(id ID) bool {
	if blocked, found := c.blocked[id]; found {
		return blocked
	}
	return c.deepOneBlocks && !c.deepOneRuns
}

// idIn returns the ID that a trace shows, or 0.
func idIn(trace []byte) ID {
	_, arguments, _ := bytes.Cut(trace, []byte("goroutine.showID(0x"))
	digits, _, _ := bytes.Cut(arguments, []byte(","))
	id, _ := strconv.ParseUint(string(digits), 16, 64)
	return ID(id)
}

// blocked reports whether a trace opens with a state that only another goroutine
// can end. Sleep, I/O and system calls end by themselves.
func blocked(trace []byte) bool {
	_, state, _ := bytes.Cut(trace, []byte(" ["))
	return bytes.HasPrefix(state, []byte("chan ")) || bytes.HasPrefix(state, []byte("select")) || bytes.HasPrefix(state, []byte("sync."))
}

func allStacks() []byte {
	const usualBytes = 2048
	for size := usualBytes * (runtime.NumGoroutine() + 16); ; size *= 4 {
		buffer := make([]byte, size)
		if n := runtime.Stack(buffer, true); n < size {
			return buffer[:n]
		}
	}
}

// CensusInterval is the least time to leave before a call of [TakeCensus], so that
// its pauses stay a small share of the time however many goroutines there are.
func CensusInterval() time.Duration {
	return time.Duration(runtime.NumGoroutine()) * 500 * time.Microsecond
}
