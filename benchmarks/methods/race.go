package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/pluqpar/pluqpar/benchmarks/internal/peer"
)

const (
	slack    = 0.020 // seconds that nobody notices
	hopeless = 3     // times as long as auto: a forced method is stopped there
)

var methods = []string{"auto", "dense", "sparse", "stream"}

type job struct {
	name, p, question string
	paths             []string // several only if piped
	piped             bool
}

// call asks for JSON, which names the method. A matrix is written, and thrown away.
func (b *bench) call(j job, method string) peer.Call {
	args := append(strings.Fields(j.question), "-p", j.p, "--method", method, "--json")
	if !slices.Contains([]string{"rank", "det", "profile"}, args[0]) {
		args = append(args, "-o", os.DevNull)
	}
	if !j.piped {
		return peer.Command(b.pluqpar, append(args, j.paths...)...)
	}
	// With exec, a time limit stops the command and not only the shell.
	call := peer.Command("bash", append([]string{"-c", `exec "$0" $ARGS - < <(cat "$@")`, b.pluqpar}, j.paths...)...)
	call.Env = []string{"ARGS=" + strings.Join(args, " ")}
	return call
}

type race struct {
	job
	chosen  string
	seconds map[string]float64 // the median, of each method that takes the job
	stopped map[string]bool
}

func (b *bench) race(j job) (race, error) {
	const wrongUsage = 2
	r, times := race{job: j, seconds: map[string]float64{}, stopped: map[string]bool{}}, map[string][]float64{}
	for round := range b.rounds {
		for k := range methods {
			method := methods[(round+k)%len(methods)] // so that none always goes first
			call := b.call(j, method)
			if method != "auto" {
				call.Limit = time.Duration(hopeless * (times["auto"][0] + slack) * float64(time.Second))
			}
			if r.stopped[method] {
				continue
			}
			result, err := call.Run()
			if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == wrongUsage && method != "auto" {
				continue
			}
			var report struct{ Method string }
			if r.stopped[method] = result.TimedOut; err == nil && !result.TimedOut {
				err = json.Unmarshal(result.Stdout, &report)
			}
			if err != nil {
				return r, err
			}
			if times[method] = append(times[method], result.Seconds); method == "auto" {
				r.chosen = report.Method
			}
		}
	}
	for method, all := range times {
		slices.Sort(all)
		r.seconds[method] = all[len(all)/2]
	}
	return r, nil
}

func (r race) bestForced() float64 {
	best := math.Inf(1)
	for method, seconds := range r.seconds {
		if method != "auto" {
			best = min(best, seconds)
		}
	}
	return best
}

func (r race) near() bool { return r.seconds["auto"] <= max(1.2*r.bestForced(), r.bestForced()+slack) }

func (r race) String() string {
	cells := []string{r.name, r.question, r.chosen}
	for _, method := range methods {
		cell := ""
		if seconds, ran := r.seconds[method]; r.stopped[method] {
			cell = "stopped"
		} else if ran {
			cell = fmt.Sprintf("%.3g", seconds)
		}
		cells = append(cells, cell)
	}
	ratio := fmt.Sprintf("%.2f", r.seconds["auto"]/r.bestForced())
	if !r.near() {
		ratio = "**" + ratio + "**"
	}
	return "| " + strings.Join(append(cells, ratio), " | ") + " |"
}
