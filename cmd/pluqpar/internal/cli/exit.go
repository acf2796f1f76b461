package cli

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/plain"
	"github.com/pluqpar/pluqpar/tiles"
)

const (
	exitDone        = 0
	exitFailed      = 1
	exitUsage       = 2
	exitNo          = 3
	exitInterrupted = 130
	exitClosedPipe  = 141 // what a shell reports for a program that SIGPIPE ends
)

// prefix starts the message of a failure.
const prefix = "pluqpar: "

// An exitError is an error with its exit code.
type exitError struct {
	code int
	error
}

func (e exitError) Unwrap() error { return e.error }

// UsageErrorf reports a fault in the command line itself.
func UsageErrorf(format string, args ...any) error {
	return exitError{exitUsage, fmt.Errorf(format, args...)}
}

// AnswerNo reports that the question was sound and its answer is no.
func AnswerNo(reason error) error { return exitError{exitNo, reason} }

// asFailure gives a code to an error from a command's body that has none.
func asFailure(err error) error {
	if _, coded := errors.AsType[exitError](err); coded || err == nil {
		return err
	}
	if errors.Is(err, tiles.ErrNotPrime) {
		return exitError{exitUsage, err}
	}
	return exitError{exitFailed, err}
}

// explain returns the exit code for the outcome of a command, and what to say.
func explain(command *cobra.Command, err error) (code int, message string) {
	switch coded, ok := errors.AsType[exitError](err); {
	case err == nil:
		return exitDone, ""
	case isClosedPipe(err):
		return exitClosedPipe, ""
	case ok:
		return coded.code, prefix + Printable(err.Error())
	}
	// No body ran, so cobra has refused the command line.
	return exitUsage, fmt.Sprintf("pluqpar: %s\nRun '%s --help' for usage.",
		Printable(strings.TrimSpace(err.Error())), command.CommandPath())
}

func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	if runtime.GOOS == "windows" {
		return errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData)
	}
	return errors.Is(err, syscall.EPIPE)
}

// Printable escapes the characters in a message that a terminal would obey.
func Printable(message string) string {
	lines := strings.Split(strings.ReplaceAll(message, "\t", "  "), "\n")
	for i, line := range lines {
		lines[i] = plain.Text(line)
	}
	return strings.Join(lines, "\n")
}
