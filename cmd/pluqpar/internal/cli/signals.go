package cli

import (
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/progress"
	"github.com/pluqpar/pluqpar/internal/atomicfile"
)

// farewellTime bounds the wait for a standard error that nobody is reading.
const farewellTime = 200 * time.Millisecond

// watchSignals ends the process as soon as it is told to stop, whatever it is
// doing: no work is worth finishing, and only temporary files need removing.
// It returns the way to end otherwise. Whichever comes first sets the exit code.
func watchSignals(console *progress.Console) (end func(code int, message string)) {
	leave := func(code int, message string) {
		console.Close()
		if message != "" {
			console.Println(message)
		}
		os.Exit(code)
	}

	// A closed pipe becomes an error, so that temporary files are still removed.
	signal.Ignore(syscall.SIGPIPE)
	stop := make(chan os.Signal, 1)
	signal.Notify(stop, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(stop, syscall.SIGHUP)
	}

	var ending sync.Mutex // never unlocked
	go func() {
		<-stop
		first := ending.TryLock()
		atomicfile.Abandon()
		time.AfterFunc(farewellTime, func() { os.Exit(exitInterrupted) })
		if first {
			leave(exitInterrupted, "pluqpar: interrupted")
		}
	}()
	return func(code int, message string) {
		ending.Lock()
		leave(code, message)
	}
}
