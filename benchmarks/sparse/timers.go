package main

import (
	"bytes"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pluqpar/pluqpar/benchmarks/internal/peer"
)

// job is a matrix, and what every program must find.
type job struct {
	name    string
	modulus int
	rank    int
	dense   bool // the dense method is likely to beat SpaSM
}

var printedRank = regexp.MustCompile(`\A(\d+)\n\z|"rank": ?(\d+)|done in \S+ s rank = (\d+)`)

// run fails if the call ends with another rank.
func (j job) run(call peer.Call) (peer.Result, error) {
	result, err := call.Run()
	if err != nil || result.TimedOut {
		return result, err
	}
	match := printedRank.FindSubmatch(result.Stdout)
	if match == nil {
		match = printedRank.FindSubmatch(result.Stderr)
	}
	if match == nil || string(bytes.Join(match[1:], nil)) != strconv.Itoa(j.rank) {
		return result, fmt.Errorf("%s did not print the rank %d of %s: %.200s", call.Program, j.rank, j.name, result.Stdout)
	}
	return result, nil
}

func (j job) pluqpar(program, path string, workers int, question ...string) peer.Call {
	return peer.Command(program, append(question, path, "-p", strconv.Itoa(j.modulus), "--workers", strconv.Itoa(workers))...)
}

// runs is the results of one call, over the rounds.
type runs []peer.Result

func (r *runs) timer(j job, call peer.Call) peer.Timer {
	return func() (peer.Reading, error) {
		result, err := j.run(call)
		*r = append(*r, peer.Result{Seconds: result.Seconds, PeakBytes: result.PeakBytes})
		return peer.Reading{Name: "pluqpar", Time: result.Seconds}, err
	}
}

func (r runs) medianSeconds() float64 {
	var seconds []float64
	for _, result := range r {
		seconds = append(seconds, result.Seconds)
	}
	slices.Sort(seconds)
	return seconds[len(seconds)/2]
}

func (r runs) peakMB() (most float64) {
	for _, result := range r {
		most = max(most, float64(result.PeakBytes)/1e6)
	}
	return most
}

// rival is a peer's way to the rank.
type rival struct {
	name string
	call peer.Call
}

// rivals returns the peers that take the job, the likely winner first.
func (b *bench) rivals(j job, path string, withReleased bool) (rivals []rival) {
	if b.spasm != "" && j.modulus > 2 {
		call := peer.Command(b.spasm, "--modulus", strconv.Itoa(j.modulus))
		call.Stdin, call.Env = path, []string{"OMP_NUM_THREADS=" + strconv.Itoa(b.workers)}
		rivals = append(rivals, rival{"SpaSM", call})
	}
	if b.released != "" && withReleased {
		rivals = append(rivals, rival{"released", j.pluqpar(b.released, path, b.workers, "rank")})
	}
	if j.dense {
		slices.Reverse(rivals)
	}
	return rivals
}

// allStopped stands for the name of the fastest peer, if none ended within the limit.
const allStopped = "stopped"

// fastest times the fastest of the rivals. The first round picks it, and stops each at the best time so far.
func (b *bench) fastest(j job, rivals []rival) peer.Timer {
	return func() (best peer.Reading, _ error) {
		for _, r := range rivals {
			if r.call.Limit = b.limit; best.Time > 0 {
				r.call.Limit = time.Duration(best.Time * float64(time.Second))
			}
			result, err := j.run(r.call)
			if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == 1 && strings.Contains(err.Error(), "memory") {
				continue
			} else if err != nil {
				return best, err
			}
			if best.Time > 0 && (result.TimedOut || result.Seconds >= best.Time) {
				continue
			}
			best, rivals = peer.Reading{Name: r.name, Time: result.Seconds}, []rival{r}
			if result.TimedOut {
				best.Name = allStopped
			}
		}
		if best.Time == 0 {
			return best, peer.ErrDeclined
		}
		return best, nil
	}
}
