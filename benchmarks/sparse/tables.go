package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/pluqpar/pluqpar/benchmarks/internal/peer"
)

const prime = 42013

var rankJobs = []job{
	{"chessboard 7 7 4", prime, 22884, false},
	{"chessboard 7 7 5", prime, 29448, false},
	{"chessboard 7 8 4", prime, 48161, false},
	{"chessboard 7 8 5", prime, 92959, false},
	{"matching 12 4", prime, 39535, false},
	{"toric 300", prime, 89999, false},
	{"ldpc 200000 1", 2, 100000, true},
	{"random 20000 4 1", prime, 19562, true},
	{"macaulay 12 12 6 1", prime, 11452, true},
}

var profileJobs = []job{rankJobs[0], rankJobs[2]}

// growthJobs come in pairs, of which the second has ten times the entries.
var growthJobs = []job{
	{"shuffled triangle 100000", prime, 100000, false}, {"shuffled triangle 1000000", prime, 1000000, false},
	{"shuffled band 100000", prime, 100000, false}, {"shuffled band 1000000", prime, 1000000, false},
	{"shuffled arrow 100000", prime, 100000, false}, {"shuffled arrow 1000000", prime, 1000000, false},
	{"shuffled toric 316", prime, 99855, false}, {"shuffled toric 1000", prime, 999999, false},
}

// table prints the head, and then a row for each job that -only lets through.
func (b *bench) table(question, head string, jobs []job, measure func(j job, path string) (string, error)) error {
	jobs = slices.DeleteFunc(slices.Clone(jobs), func(j job) bool { return !b.only.MatchString(question + " " + j.name) })
	if len(jobs) == 0 {
		return nil
	}
	fmt.Fprintln(b.out, head)
	for _, j := range jobs {
		path, err := b.file(j.name)
		if err != nil {
			return err
		}
		text, err := measure(j, path)
		if err != nil {
			return err
		}
		fmt.Fprintf(b.out, "| %s | %s |\n", j.name, text)
	}
	fmt.Fprintln(b.out)
	return nil
}

// cells gives a lower bound where the peers were stopped.
func cells(c peer.Comparison) string {
	if c.Peer.Name != allStopped {
		return c.Cells()
	}
	return fmt.Sprintf("%.3g | over %.3g | | **over %.0f** |", c.Ours.Time, c.Peer.Time, math.Floor(c.Ratio()))
}

func (b *bench) ranks() error {
	const head = "| `rank` of | Modulus | Rank | pluqpar, s | Peer, s | Peer | Ratio | Range | Peak, MB | Gain over one worker |\n" +
		"|---|--:|--:|--:|--:|---|--:|---|--:|--:|"
	return b.table("rank", head, rankJobs, func(j job, path string) (string, error) {
		var many, one runs
		both := func() (peer.Reading, error) {
			if reading, err := one.timer(j, j.pluqpar(b.ours, path, 1, "rank"))(); err != nil {
				return reading, err
			}
			return many.timer(j, j.pluqpar(b.ours, path, b.workers, "rank"))()
		}
		comparison, err := peer.InTurn(b.rounds, both, b.fastest(j, b.rivals(j, path, true)))
		if err != nil {
			return "", err
		}
		return fmt.Sprintf("%d | %d | %s | %.0f | %.2f", j.modulus, j.rank, cells(comparison), many.peakMB(), one.medianSeconds()/many.medianSeconds()), nil
	})
}

func (b *bench) profiles() error {
	const head = "| `profile --json` of | pluqpar, s | The peer's rank, s | Peer | Ratio | Range | Peak, MB |\n|---|--:|--:|---|--:|---|--:|"
	return b.table("profile", head, profileJobs, func(j job, path string) (string, error) {
		var ours runs
		call := j.pluqpar(b.ours, path, b.workers, "profile", "--json")
		comparison, err := peer.InTurn(b.rounds, ours.timer(j, call), b.fastest(j, b.rivals(j, path, false)))
		return fmt.Sprintf("%s | %.0f", cells(comparison), ours.peakMB()), err
	})
}

func (b *bench) growth() error {
	const head = "| `rank` of | Time, s | Peak, MB | Growth in time | Growth in memory |\n|---|--:|--:|--:|--:|"
	done := map[job]runs{}
	return b.table("growth", head, growthJobs, func(j job, path string) (string, error) {
		var ours runs
		if _, err := peer.InTurn(b.rounds, ours.timer(j, j.pluqpar(b.ours, path, b.workers, "rank"))); err != nil {
			return "", err
		}
		done[j] = ours
		growth := "|"
		if k := slices.Index(growthJobs, j); k%2 == 1 && done[growthJobs[k-1]] != nil {
			smaller := done[growthJobs[k-1]]
			growth = fmt.Sprintf("%.1f | %.1f", ours.medianSeconds()/smaller.medianSeconds(), ours.peakMB()/smaller.peakMB())
		}
		return fmt.Sprintf("%.3g | %.0f | %s", ours.medianSeconds(), ours.peakMB(), growth), nil
	})
}
