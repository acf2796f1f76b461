// Command tasks times the cost of a task in package sched and in oneTBB, in turn.
//
//	go -C benchmarks run ./tasks
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strconv"

	"github.com/pluqpar/pluqpar/benchmarks/internal/peer"
)

// rows pair a benchmark of package sched with the driver's workload.
var rows = []struct{ benchmark, workload string }{
	{"ForkJoin", "fib"},
	{"JoinClosures", "fib"},
	{"Wavefront", "wavefront"},
}

func main() {
	rounds := flag.Int("rounds", 5, "take the median ratio of so many rounds")
	workers := flag.Int("workers", 2, "time one worker, and so many")
	flag.Parse()
	if err := run(os.Stdout, *rounds, *workers); err != nil {
		fmt.Fprintln(os.Stderr, "tasks:", err)
		os.Exit(1)
	}
}

func run(out io.Writer, rounds, most int) error {
	if rounds < 1 || most < 1 {
		return errors.New("expected at least one round and one worker")
	}
	shop, err := peer.NewWorkshop()
	if err != nil {
		return err
	}
	defer shop.Close()
	tests, err := shop.Go("sched", "test", "-c", "./sched")
	if err != nil {
		return err
	}
	tbb, err := shop.Build(peer.TBB)
	if err != nil {
		return err
	}
	fmt.Fprintln(out, "| Benchmark | Workers | sched, ns a task | Peer, ns a task | Peer | Ratio | Range |")
	fmt.Fprintln(out, "|---|--:|--:|--:|---|--:|---|")
	for _, row := range rows {
		for _, workers := range slices.Compact([]string{"1", strconv.Itoa(most)}) {
			var peers []peer.Timer
			if tbb != "" {
				peers = append(peers, peer.Command(tbb, row.workload, workers).Printed("oneTBB "+row.workload))
			}
			comparison, err := peer.InTurn(rounds, bestOfFive(tests, row.benchmark, workers), peers...)
			if err != nil {
				return err
			}
			fmt.Fprintf(out, "| %s | %s | %s |\n", row.benchmark, workers, comparison.Cells())
		}
	}
	shop.Report(out)
	return nil
}

var perTask = regexp.MustCompile(`([\d.]+) ns/task`)

// bestOfFive times a benchmark as the driver times its workload.
func bestOfFive(tests, benchmark, workers string) peer.Timer {
	call := peer.Command(tests, "-test.run=^$", "-test.bench=^Benchmark"+benchmark+"$", "-test.benchtime=1x", "-test.count=5")
	call.Env = []string{"GOMAXPROCS=" + workers} // with -cpu, Go would time the first run on the wrong number of CPUs
	return func() (peer.Reading, error) {
		result, err := call.Run()
		if err != nil {
			return peer.Reading{}, fmt.Errorf("%w%s", err, result.Stdout)
		}
		var times []float64
		for _, match := range perTask.FindAllSubmatch(result.Stdout, -1) {
			if took, err := strconv.ParseFloat(string(match[1]), 64); err == nil {
				times = append(times, took)
			}
		}
		if len(times) == 0 {
			return peer.Reading{}, fmt.Errorf("benchmark %s printed no ns/task:\n%s", benchmark, result.Stdout)
		}
		return peer.Reading{Name: "sched", Time: slices.Min(times)}, nil
	}
}
