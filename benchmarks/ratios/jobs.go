package main

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"strings"
)

// A job is to factor a square matrix.
type job struct {
	modulus             uint64
	size, rank, workers int
}

// usualJobs are the rows of docs/performance.md.
func usualJobs() (jobs []job) {
	for _, matrix := range []struct {
		modulus    uint64
		size, rank int
	}{
		{1009, 8000, 4000},
		{1009, 6000, 6000},
		{1009, 8000, 80},
		{1009, 1000, 500},
		{1009, 128, 128},
		{1009, 32, 32},
		{1009, 8, 8},
		{2, 16000, 8000},
		{2, 1024, 1024},
		{2, 256, 256},
		{3, 6000, 3000},
		{251, 6000, 3000},
		{65521, 6000, 3000},
		{8388593, 4000, 2000},
		{67108859, 4000, 2000},
		{1073741789, 4000, 2000},
		{2147483647, 4000, 2000},
		{1125899906842597, 3000, 1500},
		{1152921504606846883, 3000, 1500},
		{1152921504606846883, 32, 32},
		{18446744073709551557, 3000, 1500},
	} {
		for workers := 1; workers <= 2; workers++ {
			jobs = append(jobs, job{matrix.modulus, matrix.size, matrix.rank, workers})
		}
	}
	return jobs
}

// parseJob checks what the drivers take on trust.
func parseJob(text string) (j job, _ error) {
	_, err := fmt.Sscanf(text+"\n", "%d %d %d %d\n", &j.modulus, &j.size, &j.rank, &j.workers)
	if err != nil || j.rank < 1 || j.rank > j.size || j.workers < 1 || !new(big.Int).SetUint64(j.modulus).ProbablyPrime(0) {
		return j, errors.New("expected a prime, a size, a rank from 1 to the size, and a number of workers")
	}
	return j, nil
}

// args are P N RANK WORKERS, as a driver takes them.
func (j job) args() []string { return strings.Fields(fmt.Sprint(j.modulus, j.size, j.rank, j.workers)) }

// runs is how many a small job needs: a short run says little until caches and buffers are warm.
func (j job) runs() int {
	const budget = 2e9 // multiply-adds on entries of 10 bits
	width := float64(bits.Len64(j.modulus-1)) / 10
	return int(min(max(budget/(float64(j.size)*float64(j.size)*float64(j.rank)*width*width), 1), 200))
}
