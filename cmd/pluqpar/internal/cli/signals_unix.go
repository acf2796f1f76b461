//go:build unix

package cli

import (
	"os/signal"
	"time"

	"golang.org/x/sys/unix"
)

// dieIfInForeground ends the process by SIGINT if Ctrl-C can have sent it one.
// A shell that sees its command exit instead takes the key as dealt with, and
// goes on with its loop or script.
func dieIfInForeground() {
	terminal, err := unix.Open("/dev/tty", unix.O_RDONLY|unix.O_NONBLOCK, 0)
	if err != nil {
		return
	}
	foreground, err := unix.IoctlGetInt(terminal, unix.TIOCGPGRP)
	if own, _ := unix.Getpgid(0); err != nil || foreground != own {
		return
	}
	signal.Reset(unix.SIGINT)
	if unix.Kill(unix.Getpid(), unix.SIGINT) == nil {
		time.Sleep(farewellTime) // another thread may be the one to take it
	}
}
