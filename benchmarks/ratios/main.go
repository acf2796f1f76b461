// Command ratios times pluqpar and its peers in turn, and prints the table of
// docs/performance.md.
//
//	go -C benchmarks run ./ratios -peer PATH
//
// The peers' timer is called as PATH P N RANK WORKERS. It factors an N×N matrix
// L·E·U of that rank modulo P, and prints one line: the best time in seconds of
// the fastest peer, a space, and that peer's name.
package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
)

// row is a job, with the ratio to reach on each instruction set.
type row struct {
	modulus      uint64
	size, rank   int
	avx2, avx512 float64
}

var rows = []row{
	{1009, 8000, 4000, 1.4, 2.5},
	{1009, 6000, 6000, 1.4, 2.5},
	{1009, 8000, 80, 1, 1},
	{1009, 1000, 500, 1.4, 2},
	{1009, 256, 128, 1.2, 1.2},
	{2, 16000, 8000, 1.5, 2},
	{3, 6000, 3000, 2.3, 3},
	{251, 6000, 3000, 1.4, 3},
	{65521, 6000, 3000, 1.4, 1.8},
	{8388593, 4000, 2000, 1.05, 1.1},
	{2147483647, 3000, 1500, 2, 1.8},
	{1125899906842597, 2000, 1000, 2, 5},
	{18446744073709551557, 2000, 1000, 2, 2},
}

type config struct {
	peer, pluqpar, kernel string
	rounds                int
}

func main() {
	if err := run(os.Args[1:], os.Stdout); err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "ratios:", err)
		os.Exit(1)
	}
}

func run(args []string, out io.Writer) error {
	var c config
	flags := flag.NewFlagSet("ratios", flag.ContinueOnError)
	flags.StringVar(&c.peer, "peer", "", "the `path` of a program that, given P N RANK WORKERS, prints \"SECONDS NAME\"")
	flags.StringVar(&c.pluqpar, "pluqpar", "", "the `path` of the command (default: build it)")
	flags.StringVar(&c.kernel, "kernel", "", "the highest instruction `set` for pluqpar")
	flags.IntVar(&c.rounds, "rounds", 3, "take the median ratio of so many rounds")
	only := flags.String("only", "", "time the rows whose \"P N RANK WORKERS\" matches this `regexp`")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if c.peer == "" || c.rounds < 1 || flags.NArg() > 0 {
		return errors.New("expected -peer PATH and at least one round; -h lists the flags")
	}
	filter, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	if c.pluqpar == "" {
		folder, err := os.MkdirTemp("", "ratios")
		if err != nil {
			return err
		}
		defer os.RemoveAll(folder) //nolint:errcheck // a temporary folder
		c.pluqpar = filepath.Join(folder, "pluqpar.exe")
		if _, err := output("go", "-C", "..", "build", "-o", c.pluqpar, "./cmd/pluqpar"); err != nil {
			return err
		}
	}

	fmt.Fprintln(out, "| Modulus | n | Rank | Workers | pluqpar, s | Fastest peer, s | Peer | Ratio | Range | Target |")
	fmt.Fprintln(out, "|--:|--:|--:|--:|--:|--:|---|--:|---|--:|")
	for _, r := range rows {
		for workers := 1; workers <= 2; workers++ {
			if filter.MatchString(fmt.Sprint(r.modulus, r.size, r.rank, workers)) {
				if err := c.compare(out, r, workers); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// round is one time of each side.
type round struct {
	Seconds     float64 `json:"seconds"`
	Kernel      string  `json:"kernel"`
	peerSeconds float64
	peer        string
}

func (r round) ratio() float64 { return r.peerSeconds / r.Seconds }

func (c config) compare(out io.Writer, r row, workers int) error {
	rounds := make([]round, c.rounds)
	for i := range rounds {
		if err := c.time(&rounds[i], fmt.Sprint(r.modulus), strconv.Itoa(r.size), strconv.Itoa(r.rank), strconv.Itoa(workers)); err != nil {
			return err
		}
	}
	slices.SortFunc(rounds, func(x, y round) int { return cmp.Compare(x.ratio(), y.ratio()) })
	median := rounds[(len(rounds)-1)/2]
	target := "none"
	if goal, ok := map[string]float64{"avx2": r.avx2, "avx512": r.avx512}[median.Kernel]; ok {
		if target = fmt.Sprint(goal); median.ratio() < goal {
			target += ", missed"
		}
	}
	_, err := fmt.Fprintf(out, "| %d | %d | %d | %d | %.3g | %.3g | %s | **%.2f** | %.2f–%.2f | %s |\n", r.modulus, r.size, r.rank, workers,
		median.Seconds, median.peerSeconds, median.peer, median.ratio(), rounds[0].ratio(), rounds[len(rounds)-1].ratio(), target)
	return err
}

func (c config) time(r *round, modulus, size, rank, workers string) error {
	line, err := output(c.peer, modulus, size, rank, workers)
	if err != nil {
		return err
	}
	if _, err := fmt.Sscanf(string(line), "%g %s", &r.peerSeconds, &r.peer); err != nil || r.peerSeconds <= 0 {
		return fmt.Errorf("%s printed %q, not \"SECONDS NAME\"", c.peer, line)
	}
	// Three runs, as for the peers: the best of more would flatter the short rows.
	args := []string{"bench", "--json", "--quiet", "--runs", "3", "-p", modulus, "--size", size, "--rank", rank, "--workers", workers}
	if c.kernel != "" {
		args = append(args, "--kernel", c.kernel)
	}
	if line, err = output(c.pluqpar, args...); err != nil {
		return err
	}
	return json.Unmarshal(line, r)
}

func output(program string, args ...string) ([]byte, error) {
	command := exec.Command(program, args...)
	command.Stderr = os.Stderr
	text, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("%v: %w", command, err)
	}
	return text, nil
}
