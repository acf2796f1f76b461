package goroutine

import (
	"bytes"
	"runtime"
	"slices"
	"strconv"
	"time"
)

// Serial is a goroutine's number in stack traces. It is never given out again.
type Serial uint64

// CurrentSerial returns that of the calling goroutine. It takes microseconds.
func CurrentSerial() Serial {
	var buffer [32]byte
	serial, _ := parseHeader(buffer[:runtime.Stack(buffer[:], false)])
	return serial
}

// parseHeader reads the "goroutine N [state" that opens a stack trace.
func parseHeader(trace []byte) (serial Serial, state []byte) {
	number, rest, _ := bytes.Cut(bytes.TrimPrefix(trace, []byte("goroutine ")), []byte(" "))
	n, _ := strconv.ParseUint(string(number), 10, 64)
	_, state, _ = bytes.Cut(rest, []byte("["))
	return Serial(n), state
}

// blockedStates begin the states that only another goroutine can end. Sleep, I/O
// and system calls end by themselves.
var blockedStates = [][]byte{[]byte("chan "), []byte("select"), []byte("sync.")}

// AllBlocked reports whether each of the goroutines waits for a channel or a lock.
// It stops the program to read all stacks: see [CensusInterval].
func AllBlocked(serials []Serial) bool {
	blocked := 0
	for trace := range bytes.SplitSeq(allStacks(), []byte("\n\n")) {
		serial, state := parseHeader(trace)
		if slices.Contains(serials, serial) && slices.ContainsFunc(blockedStates, func(s []byte) bool { return bytes.HasPrefix(state, s) }) {
			blocked++
		}
	}
	return blocked == len(serials)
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

// CensusInterval is the least time to leave before a call of [AllBlocked], so that
// its pauses stay near a hundredth of the time however many goroutines there are.
func CensusInterval() time.Duration {
	return time.Duration(runtime.NumGoroutine()) * 500 * time.Microsecond
}
