package peer

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// ErrDeclined means that a job is outside a peer's range. [InTurn] leaves that peer out.
var ErrDeclined = errors.New("the peer does not take this job")

// declined is the exit status by which a driver says so.
const declined = 3

// A Call is one run of a program.
type Call struct {
	Program string
	Args    []string
	Env     []string      // beyond this process's own, as KEY=VALUE
	Stdin   string        // the path of a file, or empty
	Stdout  string        // the path of a file to write, or empty for Result.Stdout
	Limit   time.Duration // if not zero, the program is stopped after so long
}

// Command returns a call with only a program and its arguments.
func Command(program string, args ...string) Call { return Call{Program: program, Args: args} }

// Result is what a call printed and took.
type Result struct {
	Stdout, Stderr []byte
	Seconds        float64 // of the whole process, by the clock
	TimedOut       bool    // it was stopped at the limit, and Seconds is that limit

	// PeakBytes is its largest resident memory, or zero where the system does not tell.
	// Linux reports no less than the peak of the process that made the call.
	PeakBytes uint64
}

// inherited is the environment without the settings of OpenBLAS, which could hold a peer to a slow kernel.
func inherited() []string {
	return slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, "OPENBLAS_") })
}

// Run waits for the program. Reaching the limit is no error, and any exit status but
// zero is: an [exec.ExitError], with what the program wrote to standard error.
func (c Call) Run() (Result, error) {
	ctx := context.Background()
	if c.Limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.Limit)
		defer cancel()
	}
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(ctx, c.Program, c.Args...)
	command.Env, command.Stdout, command.Stderr = append(inherited(), c.Env...), &stdout, &stderr
	command.WaitDelay = time.Second // a script's children may outlive it, and hold the pipes
	if c.Stdin != "" {
		file, err := os.Open(c.Stdin)
		if err != nil {
			return Result{}, err
		}
		defer file.Close() //nolint:errcheck // only read
		command.Stdin = file
	}
	if c.Stdout != "" {
		file, err := os.Create(c.Stdout)
		if err != nil {
			return Result{}, err
		}
		defer file.Close() //nolint:errcheck // the program writes through a descriptor of its own
		command.Stdout = file
	}
	start := time.Now()
	err := command.Run()
	r := Result{Stdout: stdout.Bytes(), Stderr: stderr.Bytes(), Seconds: time.Since(start).Seconds()}
	if command.ProcessState != nil {
		r.PeakBytes = peakBytes(command.ProcessState)
	}
	switch {
	case err == nil:
	case ctx.Err() != nil:
		r.Seconds, r.TimedOut = c.Limit.Seconds(), true
	default:
		return r, fmt.Errorf("%v: %w\n%s", command, err, bytes.TrimSpace(r.Stderr))
	}
	return r, nil
}

// FirstLine returns the first line of standard output.
func (r Result) FirstLine() string {
	line, _, _ := bytes.Cut(r.Stdout, []byte("\n"))
	return strings.TrimSpace(string(line))
}

// Printed times a driver by the number that it prints first.
func (c Call) Printed(name string) Timer {
	return func() (Reading, error) {
		r, err := c.Run()
		if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == declined {
			return Reading{}, ErrDeclined
		} else if err != nil {
			return Reading{}, err
		}
		took, err := strconv.ParseFloat(r.FirstLine(), 64)
		if err != nil {
			return Reading{}, fmt.Errorf("%s printed %q, not a time", c.Program, r.FirstLine())
		}
		return Reading{name, took}, nil
	}
}
