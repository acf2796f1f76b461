package main

import (
	"fmt"
	"io"

	"github.com/pluqpar/pluqpar/pluq/cluster"
	"github.com/pluqpar/pluqpar/tiles"
)

// A machine is a cluster as the cost model of docs/cluster.md sees it.
type machine struct {
	processes int
	rate      float64 // operations a second, of one process
	bandwidth float64 // bytes a second, into one process
}

// seconds predicts the elimination of a square matrix of full rank.
func (m machine) seconds(field tiles.Field, n int) (total float64) {
	height := cluster.SlabHeight(field, n, n, m.processes)
	h, k := float64(height), float64(m.processes)
	for width := n; width > 0; width -= height {
		w := float64(width)
		reduction := 2 * h * h * w / m.rate
		// A broadcast by scatter and all-gather sends (K−1)/K of the bytes in each half.
		broadcast := 2 * (k - 1) / k * h * w * float64(field.Bits()) / 8 / m.bandwidth
		total += max(w/h/k*reduction, 2*reduction+broadcast)
	}
	return total
}

// predict prints the model's times for one process on each of many nodes.
func predict(out io.Writer, field tiles.Field, rate, bandwidth float64) {
	fmt.Fprintln(out, "| n | Nodes | Matrix on each, GB | Predicted, s | Efficiency |")
	fmt.Fprintln(out, "|--:|--:|--:|--:|--:|")
	for _, n := range []int{500_000, 2_000_000} {
		side := float64(n)
		for _, nodes := range []int{16, 64, 256, 1000} {
			seconds := machine{nodes, rate, bandwidth}.seconds(field, n)
			share := side * side * float64(field.Bits()) / 8 / float64(nodes)
			fmt.Fprintf(out, "| %d | %d | %.3g | %.0f | %.0f%% |\n",
				n, nodes, share/1e9, seconds, 100*operations(n)/rate/float64(nodes)/seconds)
		}
	}
}

func operations(n int) float64 { return 2 * float64(n) * float64(n) * float64(n) / 3 }
