// Command paper repeats the experiments of Dumas, Pernet and Sultan at p = 1009,
// and measures which order of elimination has more parallelism. It prints
// Markdown tables, a row as soon as it is known.
//
//	go -C benchmarks run ./paper            # every part
//	go -C benchmarks run ./paper -orders    # one part
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strconv"
	"strings"
)

// config is the command line.
type config struct {
	out                                       io.Writer
	sizes, cutoffs, reductionSizes, simulated counts
	cutoffSize, cacheSize, orderSize          int
	workers, runs                             int
}

var parts = []struct {
	flag, usage string
	run         func(*config, context.Context) error
}{
	{"times", "time no base case, the base case and row-major order", (*config).compareTimes},
	{"sweep", "time a range of cut-offs", (*config).sweepCutoffs},
	{"cache", "count cache misses with valgrind", (*config).countMisses},
	{"reductions", "count modular reductions", (*config).countReductions},
	{"orders", "compare the Z-curve and row-major order in span and simulated speed-up", (*config).compareOrders},
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	var err error
	if job := os.Getenv(childVariable); job != "" {
		err = runChild(ctx, job)
	} else {
		err = run(ctx, os.Args[1:], os.Stdout)
	}
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "paper:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, out io.Writer) error {
	c := &config{
		out: out, sizes: counts{4000, 8000, 12000, 16000}, cutoffs: counts{1, 4, 8, 16, 30, 64, 128, 256, 512},
		reductionSizes: counts{256, 1024, 4096}, simulated: counts{64},
	}
	flags := flag.NewFlagSet("paper", flag.ContinueOnError)
	chosen := make([]bool, len(parts))
	for i, part := range parts {
		flags.BoolVar(&chosen[i], part.flag, false, part.usage)
	}
	flags.Var(&c.sizes, "sizes", "the `sides` for -times")
	flags.IntVar(&c.workers, "workers", 1, "the workers for -times and -sweep")
	flags.IntVar(&c.runs, "runs", 1, "take each time as the best of so many, or for -orders the median")
	flags.IntVar(&c.cutoffSize, "sweep-size", 4000, "the side for -sweep")
	flags.Var(&c.cutoffs, "cutoffs", "the `cut-offs` for -sweep")
	flags.IntVar(&c.cacheSize, "cache-size", 4000, "the side for -cache")
	flags.Var(&c.reductionSizes, "reduction-sizes", "the `sides` for -reductions")
	flags.IntVar(&c.orderSize, "order-size", 8000, "the side for -orders")
	flags.Var(&c.simulated, "simulate", "the simulated `workers` for -orders")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if flags.NArg() > 0 || min(c.workers, c.runs, c.cutoffSize, c.cacheSize, c.orderSize) < 1 {
		return errors.New("expected only flags, and only positive numbers; -h lists them")
	}
	for i, part := range parts {
		if chosen[i] || !slices.Contains(chosen, true) {
			if err := part.run(c, ctx); err != nil {
				return fmt.Errorf("-%s: %w", part.flag, err)
			}
		}
	}
	return nil
}

// counts is a flag that lists positive numbers, with commas between them.
type counts []int

func (c *counts) String() string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint([]int(*c)), "[]"), " ", ",")
}

func (c *counts) Set(text string) error {
	*c = nil
	for word := range strings.SplitSeq(text, ",") {
		n, err := strconv.Atoi(word)
		if err != nil || n < 1 {
			return fmt.Errorf("%q is not a positive number", word)
		}
		*c = append(*c, n)
	}
	return nil
}

// table starts a Markdown table under a heading and a paragraph.
func (c *config) table(heading, about string, columns ...string) {
	fmt.Fprintf(c.out, "\n## %s\n\n%s\n\n", heading, about)
	c.row(columns...)
	fmt.Fprintln(c.out, strings.Repeat("|---", len(columns))+"|")
}

func (c *config) row(cells ...string) { fmt.Fprintf(c.out, "| %s |\n", strings.Join(cells, " | ")) }
