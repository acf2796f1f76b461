// Command ratios times pluqpar and its peers in turn, and prints the table of
// docs/performance.md. It builds a driver for each peer that is installed, and
// names those that are not.
//
//	go -C benchmarks run ./ratios
//	go -C benchmarks run ./ratios -job '1009 2000 1000 4'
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
	rounds                        int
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
	flags.StringVar(&c.kernel, "kernel", "", "the highest instruction `set` for pluqpar")
	flags.StringVar(&c.input, "input", "dense", "the `kind` of matrix: dense, or the paper's leu")
	flags.IntVar(&c.rounds, "rounds", 3, "take the median ratio of so many rounds")
	only := flags.String("only", "", "time the rows whose \"P N RANK WORKERS\" matches this `regexp`")
	flags.Func("job", "time this `\"P N RANK WORKERS\"` in place of the usual rows; may be repeated", func(text string) error {
		j, err := parseJob(text)
		c.jobs = append(c.jobs, j)
		return err
	})
	if err := flags.Parse(args); err != nil {
		return c, err
	}
	if c.rounds < 1 || flags.NArg() > 0 {
		return c, errors.New("expected only flags, and at least one round; -h lists the flags")
	}
	if c.input != "dense" && c.input != "leu" {
		return c, errors.New("expected dense or leu after -input")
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
	peers := make([][]peer.Timer, len(c.jobs))
	for i, j := range c.jobs { // all compiling comes before any timing
		if c.timer != "" {
			peers[i] = []peer.Timer{c.ownTimer(j)}
		} else if peers[i], err = c.installedPeers(shop, j); err != nil {
			return err
		}
	}

	fmt.Fprintln(out, "| Modulus | n | Rank | Workers | pluqpar, s | Fastest peer, s | Peer | Ratio | Range |")
	fmt.Fprintln(out, "|--:|--:|--:|--:|--:|--:|---|--:|---|")
	for i, j := range c.jobs {
		comparison, err := peer.InTurn(c.rounds, c.bench(j), peers[i]...)
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "| %s | %s |\n", strings.Join(j.args(), " | "), comparison.Cells())
	}
	shop.Report(out)
	return nil
}

func (c config) bench(j job) peer.Timer {
	args := strings.Fields(fmt.Sprintf("bench --json --quiet --runs %d --input %s -p %d --size %d --rank %d --workers %d",
		j.runs(), c.input, j.modulus, j.size, j.rank, j.workers))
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
