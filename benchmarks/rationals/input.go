package main

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand"
	"os"
	"slices"
)

type matrix [][]*big.Int

// uniform has signed entries of that width.
func uniform(random *rand.Rand, rows, cols, bits int) matrix {
	half, a := new(big.Int).Lsh(big.NewInt(1), uint(bits-1)), make(matrix, rows)
	whole := new(big.Int).Lsh(half, 1)
	for i := range a {
		for range cols {
			x := new(big.Int).Rand(random, whole)
			a[i] = append(a[i], x.Sub(x, half))
		}
	}
	return a
}

// times is for entries whose products sum within 64 bits.
func (a matrix) times(b matrix) matrix {
	small, c := make([][]int64, len(b)), make(matrix, len(a))
	for k, row := range b {
		for _, y := range row {
			small[k] = append(small[k], y.Int64())
		}
	}
	for i, row := range a {
		sums := make([]int64, len(b[0]))
		for k, x := range row {
			factor := x.Int64()
			for j, y := range small[k] {
				sums[j] += factor * y
			}
		}
		for _, sum := range sums {
			c[i] = append(c[i], big.NewInt(sum))
		}
	}
	return c
}

// write gives plain rows, after the heading.
func (a matrix) write(path, heading string) error {
	text := []byte(heading)
	for _, row := range a {
		for _, x := range row {
			text = append(x.Append(text, 10), ' ')
		}
		text[len(text)-1] = '\n'
	}
	return os.WriteFile(path, text, 0o600)
}

// writeInput returns the arguments of pluqpar, and the driver's name for the job.
func (b *benchmark) writeInput(j job) (args []string, flintJob string, err error) {
	random := rand.New(rand.NewSource(1))
	a := uniform(random, j.rows, j.cols, j.bits)
	if j.rank > 0 {
		a = uniform(random, j.rows, j.rank, j.bits).times(uniform(random, j.rank, j.cols, j.bits))
	}
	args, flintJob = []string{j.command, b.shop.Scratch("a.txt")}, j.command
	err = a.write(args[1], "")
	switch j.command {
	case "echelon":
		args, flintJob = append(args, "--reduced"), "rref"
	case "solve":
		column := uniform(random, j.rows, 1, j.bits)
		args = append(args, b.shop.Scratch("b.txt"))
		err = errors.Join(err, column.write(args[2], ""))
		for i := range a {
			a[i] = slices.Concat(a[i], column[i])
		}
	}
	return args, flintJob, errors.Join(err, a.write(b.shop.Scratch("both.txt"), fmt.Sprintln(len(a), len(a[0]))))
}
