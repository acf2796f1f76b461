package cli

import (
	"os"
	"os/signal"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/crew"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/progress"
	"github.com/pluqpar/pluqpar/internal/atomicfile"
)

// farewellTime bounds the wait for a standard error that nobody is reading.
const farewellTime = 200 * time.Millisecond

// watchSignals ends the process as soon as it is told to stop, whatever it is
// doing: no work is worth finishing, and only temporary files need removing.
// It returns the way to end otherwise. Whichever comes first sets the exit code.
// In a crew, which may be nil, the end of one process is that of all.
func watchSignals(console *progress.Console, c *crew.Crew) (end func(code int, message string)) {
	farewell := func(code int, message string) {
		console.Close()
		if c.Follows() && code != exitDone {
			message = prefix + c.Fail(code, strings.TrimPrefix(message, prefix))
		}
		if message != "" {
			console.Println(message)
		}
	}

	// A closed pipe becomes an error, so that temporary files are still removed.
	signal.Ignore(syscall.SIGPIPE)
	stop := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as SIGHUP is under nohup, and SIGINT in a script's background job
			signal.Notify(stop, s)
		}
	}

	var ending sync.Mutex // never unlocked
	go func() {
		received := <-stop
		first := ending.TryLock()
		atomicfile.Abandon()
		leave := func() {
			if received == os.Interrupt {
				dieIfInForeground()
			}
			os.Exit(exitInterrupted)
		}
		time.AfterFunc(farewellTime, leave)
		if first {
			farewell(exitInterrupted, prefix+"interrupted")
			c.Break(exitInterrupted)
			leave()
		}
	}()
	c.OnFailure(func(code int, message string) {
		ending.Lock()
		atomicfile.Abandon()
		farewell(code, prefix+Printable(message))
		c.Break(code)
		os.Exit(code)
	})
	return func(code int, message string) {
		ending.Lock()
		farewell(code, message)
		c.End(code)
		os.Exit(code)
	}
}
