package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

const (
	// childVariable makes this program the one that valgrind runs. It holds a
	// variant's name and a matrix file, with a colon between them.
	childVariable = "PLUQPAR_PAPER_CHILD"
	readOnly      = "reading" // in place of a variant: the cost to subtract
)

// misses is what cachegrind counts of data, reads and writes together.
type misses struct {
	accesses, first, last int64
	caches                []string
}

func (c *config) countMisses(ctx context.Context) error {
	if _, err := exec.LookPath("valgrind"); err != nil {
		fmt.Fprintln(c.out, "\n## Cache misses\n\nNot counted: valgrind is not installed.")
		return nil
	}
	s, err := newSubject(ctx, c.cacheSize, c.cacheSize/2)
	if err != nil {
		return err
	}
	counted, err := countAll(ctx, s.original)
	if err != nil {
		return err
	}
	reading := counted[len(variants)]
	c.table("Cache misses", fmt.Sprintf("n = %d, rank %d, one worker. Data accesses as simulated by cachegrind (%s), less those of reading "+
		"the matrix. A vector load is one access. The time is taken without valgrind.", c.cacheSize, s.rank, strings.Join(reading.caches, "; ")),
		"Algorithm", "Accesses", "L1 misses", "LL misses", "LL misses of accesses", "Time")
	for i, v := range variants {
		elapsed, err := s.time(ctx, 1, c.runs, v.option)
		if err != nil {
			return err
		}
		m := counted[i]
		accesses, first, last := float64(m.accesses-reading.accesses), float64(m.first-reading.first), float64(m.last-reading.last)
		c.row(v.name, fmt.Sprintf("%.3e", accesses), fmt.Sprintf("%.3e", first), fmt.Sprintf("%.3e", last), fmt.Sprintf("%.3f%%", 100*last/accesses), seconds(elapsed))
	}
	return nil
}

// countAll returns the counts of each variant, and last those of reading alone.
// They do not depend on the machine's load, so several are taken at once.
func countAll(ctx context.Context, a *tiles.Matrix) ([]misses, error) {
	dir, err := os.MkdirTemp("", "paper")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	matrix := filepath.Join(dir, "a.npy")
	if err := matio.WriteFile(matrix, a, matio.Auto); err != nil {
		return nil, err
	}
	counted := make([]misses, len(variants)+1)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, v := range append(variants, variant{name: readOnly}) {
		group.Go(func() (err error) {
			counted[i], err = cachegrind(ctx, v.name+":"+matrix, filepath.Join(dir, strconv.Itoa(i)))
			return err
		})
	}
	return counted, group.Wait()
}

func cachegrind(ctx context.Context, job, report string) (misses, error) {
	self, err := os.Executable()
	if err != nil {
		return misses{}, err
	}
	// The caches are fixed, since a virtual machine reports sizes that none has.
	command := exec.CommandContext(ctx, "valgrind", "--tool=cachegrind", "--cache-sim=yes",
		"--D1=32768,8,64", "--LL=16777216,16,64", "--cachegrind-out-file="+report, self)
	// Without a collector, spinning threads or signals, the counts repeat.
	command.Env = append(os.Environ(), childVariable+"="+job, "GOMAXPROCS=1", "GOGC=off", "GODEBUG=asyncpreemptoff=1")
	if output, err := command.CombinedOutput(); err != nil {
		return misses{}, fmt.Errorf("valgrind: %w\n%s", err, output)
	}
	text, err := os.ReadFile(report)
	if err != nil {
		return misses{}, err
	}
	return parseReport(string(text))
}

func parseReport(text string) (m misses, err error) {
	var events, totals []string
	for line := range strings.Lines(text) {
		switch key, value, _ := strings.Cut(line, ":"); {
		case key == "events":
			events = strings.Fields(value)
		case key == "summary":
			totals = strings.Fields(value)
		case key == "desc" && !strings.Contains(value, "I1"):
			m.caches = append(m.caches, strings.Join(strings.Fields(value), " "))
		}
	}
	sums := map[string]*int64{"Dr": &m.accesses, "Dw": &m.accesses, "D1mr": &m.first, "D1mw": &m.first, "DLmr": &m.last, "DLmw": &m.last}
	for i, event := range events[:min(len(events), len(totals))] {
		if total, err := strconv.ParseInt(totals[i], 10, 64); err == nil && sums[event] != nil {
			*sums[event] += total
			delete(sums, event)
		}
	}
	if len(sums) > 0 {
		return m, errors.New("cachegrind's report lacks the totals of data accesses and misses")
	}
	return m, nil
}

func runChild(ctx context.Context, job string) error {
	name, path, _ := strings.Cut(job, ":")
	field, err := tiles.NewField(modulus)
	if err != nil {
		return err
	}
	a, err := matio.ReadFile(path, field)
	for _, v := range variants {
		if v.name == name && err == nil {
			_, err = pluq.Decompose(ctx, a, v.option)
		}
	}
	return err
}
