package main

import (
	"fmt"
	"math/big"
	"math/bits"
)

// A plot is some jobs, and the curves that their rows give.
type plot struct {
	title, across, up string
	jobs              func() []job
	points            func(row) []point
	logAcross         bool // the axis up is always logarithmic
}

type point struct {
	curve string
	x, y  float64
}

var plots = map[string]*plot{
	"sizes": {
		title: "The fastest peer's time over pluqpar's: full rank, one worker", across: "n", up: "ratio", logAcross: true,
		jobs: func() (jobs []job) {
			for _, p := range []uint64{2, 1009, primeBelow(31), primeBelow(60)} {
				for n := 8; n <= 4096; n *= 2 {
					jobs = append(jobs, job{p, n, n, 1})
				}
			}
			return jobs
		},
		points: func(r row) []point {
			curve := fmt.Sprint("p = ", r.modulus)
			if width := bits.Len64(r.modulus); width > 16 {
				curve = fmt.Sprint(width, " bits")
			}
			return []point{{curve, float64(r.size), r.Ratio()}}
		},
	},
	"widths": {
		title: "The rate at n = 1500: full rank, one worker", across: "bits of the prime", up: "Gfops",
		jobs: func() (jobs []job) {
			for _, width := range []int{2, 5, 8, 10, 13, 16, 20, 23, 26, 30, 31, 32, 33, 40, 50, 60, 64} {
				jobs = append(jobs, job{primeBelow(width), 1500, 1500, 1})
			}
			return jobs
		},
		points: func(r row) []point {
			n, width := float64(r.size), float64(bits.Len64(r.modulus))
			gigaOperations := 2 * n * n * n / 3e9
			return []point{{"pluqpar", width, gigaOperations / r.Ours.Time}, {"fastest peer", width, gigaOperations / r.Peer.Time}}
		},
	},
}

func primeBelow(width int) uint64 {
	p := uint64(1)<<width - 1
	for !new(big.Int).SetUint64(p).ProbablyPrime(0) {
		p -= 2
	}
	return p
}
