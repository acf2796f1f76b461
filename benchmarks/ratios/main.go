// Command ratios times pluqpar and its peers in turn, and prints the table of
// docs/performance.md. It builds a driver for each peer that is installed, and
// names those that are not.
//
//	go -C benchmarks run ./ratios
//	go -C benchmarks run ./ratios -job '1009 2000 1000 4'
//	go -C benchmarks run ./ratios -plot sizes -o ../docs/sizes.svg
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/pluqpar/pluqpar/benchmarks/internal/peer"
)

type config struct {
	timer, pluqpar, kernel, input string
	rounds, runs                  int
	plot                          *plot
	picture                       string // the plot's file
	jobs                          []job
}

func main() {
	if err := run(os.Args[1:], os.Stdout); err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "ratios:", err)
		os.Exit(1)
	}
}

func parse(args []string) (c config, _ error) {
	flags := flag.NewFlagSet("ratios", flag.ContinueOnError)
	flags.StringVar(&c.timer, "peer", "", "in place of the drivers, the `path` of a program that, given P N RANK WORKERS, prints \"SECONDS NAME\"")
	flags.StringVar(&c.pluqpar, "pluqpar", "", "the `path` of the command (default: build it)")
	flags.StringVar(&c.kernel, "kernel", "", "the highest instruction `set` for pluqpar; avx2 also holds OpenBLAS and FFLAS-FFPACK to it")
	flags.StringVar(&c.input, "input", "dense", "the `kind` of matrix: dense, or the paper's leu")
	flags.IntVar(&c.rounds, "rounds", 3, "take the median ratio of so many rounds")
	flags.IntVar(&c.runs, "runs", 3, "in a round, take the best of at least so many runs; a small job gets up to 200")
	flags.StringVar(&c.picture, "o", "", "the `path` of the plot, an SVG file")
	flags.Func("plot", "time the jobs of the plot of `sizes|widths`, and draw it", func(name string) error {
		if c.plot = plots[name]; c.plot == nil {
			return errors.New("expected sizes or widths")
		}
		c.jobs = append(c.jobs, c.plot.jobs()...)
		return nil
	})
	only := flags.String("only", "", "time the rows whose \"P N RANK WORKERS\" matches this `regexp`")
	flags.Func("job", "time this `\"P N RANK WORKERS\"` in place of the usual rows; may be repeated", func(text string) error {
		j, err := parseJob(text)
		c.jobs = append(c.jobs, j)
		return err
	})
	if err := flags.Parse(args); err != nil {
		return c, err
	}
	if c.rounds < 1 || c.runs < 1 || flags.NArg() > 0 {
		return c, errors.New("expected only flags, and at least one round and run; -h lists the flags")
	}
	if c.input != "dense" && c.input != "leu" {
		return c, errors.New("expected dense or leu after -input")
	}
	if (c.plot == nil) != (c.picture == "") {
		return c, errors.New("expected both -plot and -o, or neither")
	}
	filter, err := regexp.Compile(*only)
	if err != nil {
		return c, err
	}
	if c.jobs == nil {
		c.jobs = usualJobs()
	}
	c.jobs = slices.DeleteFunc(c.jobs, func(j job) bool { return !filter.MatchString(strings.Join(j.args(), " ")) })
	return c, nil
}

func run(args []string, out io.Writer) error {
	c, err := parse(args)
	if err != nil {
		return err
	}
	shop, err := peer.NewWorkshop()
	if err != nil {
		return err
	}
	defer shop.Close()
	if c.pluqpar == "" {
		if c.pluqpar, err = shop.Pluqpar(); err != nil {
			return err
		}
	}
	var rows []row
	fmt.Fprintln(out, "| Modulus | n | Rank | Workers | pluqpar, s | Fastest peer, s | Peer | Ratio | Range |")
	fmt.Fprintln(out, "|--:|--:|--:|--:|--:|--:|---|--:|---|")
	for i, j := range c.jobs {
		peers, err := c.peers(shop, j, i > 0 && slices.Equal(c.recipe(j), c.recipe(c.jobs[i-1])))
		if err != nil {
			return err
		}
		comparison, err := peer.InTurn(c.rounds, c.bench(j), peers...)
		if err != nil {
			return err
		}
		rows = append(rows, row{j, comparison})
		fmt.Fprintf(out, "| %s | %s |\n", strings.Join(j.args(), " | "), comparison.Cells())
	}
	shop.Report(out)
	if c.plot == nil {
		return nil
	}
	return os.WriteFile(c.picture, c.plot.draw(rows), 0o666) //nolint:gosec // a picture for the docs
}

// A row is a job with its times.
type row struct {
	job
	peer.Comparison
}

// peers writes the matrix for the drivers, unless it is there from the job before.
func (c config) peers(shop *peer.Workshop, j job, written bool) ([]peer.Timer, error) {
	if c.timer != "" {
		return []peer.Timer{c.ownTimer(j)}, nil
	}
	matrix := shop.Scratch("matrix.npy")
	field, err := c.installedPeers(shop, j, matrix)
	if err == nil && field != nil && !written {
		_, err = peer.Call{Program: c.pluqpar, Args: append([]string{"gen", "--to", "npy"}, c.recipe(j)...), Stdout: matrix}.Run()
	}
	return []peer.Timer{race(field)}, err
}

// recipe is the flags that make gen write the matrix that bench times.
func (c config) recipe(j job) []string {
	return strings.Fields(fmt.Sprintf("--input %s -p %d --size %d --rank %d", c.input, j.modulus, j.size, j.rank))
}

func (c config) runsOf(j job) int { return max(c.runs, j.runs()) }

func (c config) bench(j job) peer.Timer {
	args := append(strings.Fields(fmt.Sprintf("bench --json --quiet --runs %d --workers %d", c.runsOf(j), j.workers)), c.recipe(j)...)
	if c.kernel != "" {
		args = append(args, "--kernel", c.kernel)
	}
	return func() (peer.Reading, error) {
		var report struct{ Seconds float64 }
		result, err := peer.Command(c.pluqpar, args...).Run()
		if err == nil {
			err = json.Unmarshal(result.Stdout, &report)
		}
		return peer.Reading{Name: "pluqpar", Time: report.Seconds}, err
	}
}
