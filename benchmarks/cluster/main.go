// Command cluster times processes under mpirun in turn with one worker, beside the
// cost model, and prints what that model predicts for many nodes.
//
//	go -C benchmarks run ./cluster
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/pluqpar/pluqpar/benchmarks/internal/peer"
	"github.com/pluqpar/pluqpar/tiles"
)

const modulus = 1009

type benchmark struct {
	launcher, tags, sizes string
	processes, rounds     int
}

func main() {
	var b benchmark
	flag.StringVar(&b.launcher, "launcher", "mpirun --bind-to none", "the command that starts processes, without its -n")
	flag.StringVar(&b.tags, "tags", "mpi", "the build tags that match the launcher")
	flag.StringVar(&b.sizes, "sizes", "4000,8000,16000", "the sides of the matrices")
	flag.IntVar(&b.processes, "processes", 2, "so many processes, of one worker each")
	flag.IntVar(&b.rounds, "rounds", 3, "take the median ratio of so many rounds")
	onlyModel := flag.Bool("predict", false, "time nothing, and print the model's times for many nodes")
	gfops := flag.Float64("gfops", 6400, "for -predict, the rate of a node")
	gigabits := flag.Float64("gigabits", 100, "for -predict, the rate of its link")
	flag.Parse()
	field, err := tiles.NewField(modulus)
	switch {
	case err != nil:
	case *onlyModel:
		predict(os.Stdout, field, *gfops*1e9, *gigabits*1e9/8)
	default:
		err = b.run(os.Stdout, field)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "cluster:", err)
		os.Exit(1)
	}
}

func (b benchmark) run(out io.Writer, field tiles.Field) error {
	shop, err := peer.NewWorkshop()
	if err != nil {
		return err
	}
	defer shop.Close()
	pluqpar, err := shop.Go("pluqpar", "build", "-tags", b.tags, "./cmd/pluqpar")
	if err != nil {
		return err
	}
	launched := append(strings.Fields(b.launcher), "-n", strconv.Itoa(b.processes), pluqpar)
	fmt.Fprintf(out, "| n | One worker, s | %d processes, s | Speed-up | Range | Model, s | Largest process, MB |\n", b.processes)
	fmt.Fprintln(out, "|--:|--:|--:|--:|---|--:|--:|")
	for size := range strings.SplitSeq(b.sizes, ",") {
		n, err := strconv.Atoi(size)
		if err != nil {
			return fmt.Errorf("-sizes: %w", err)
		}
		together, alone := &job{command: launched, size: size}, &job{command: []string{pluqpar}, size: size}
		c, err := peer.InTurn(b.rounds, together.time, alone.time)
		if err != nil {
			return err
		}
		model := machine{b.processes, operations(n) / c.Peer.Time, math.Inf(1)}.seconds(field, n)
		fmt.Fprintf(out, "| %d | %.3g | %.3g | %.2f | %.2f–%.2f | %.3g | %.0f |\n",
			n, c.Peer.Time, c.Ours.Time, c.Ratio(), c.Low, c.High, model, float64(together.peakBytes)/1e6)
	}
	return nil
}

// A job is one run of bench, with one worker in each process.
type job struct {
	command   []string
	size      string
	peakBytes uint64 // of any one process, in any run so far
}

func (j *job) time() (peer.Reading, error) {
	call := peer.Command(j.command[0], j.command[1:]...)
	call.Args = append(call.Args, "bench", "-p", strconv.Itoa(modulus), "--size", j.size, "--input", "dense", "--workers", "1", "--runs", "1", "--json")
	result, err := call.Run()
	if err != nil {
		return peer.Reading{}, err
	}
	j.peakBytes = max(j.peakBytes, result.PeakBytes)
	var report struct{ Seconds float64 }
	if err := json.Unmarshal(result.Stdout, &report); err != nil {
		return peer.Reading{}, fmt.Errorf("bench printed %q: %w", result.Stdout, err)
	}
	return peer.Reading{Name: "pluqpar", Time: report.Seconds}, nil
}
