// Command batch times pluqpar rank on a three-dimensional .npy, reading and
// printing included, in turn with a loop of FLINT's on matrices in memory.
//
//	go -C benchmarks run ./batch
package main

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"

	"github.com/pluqpar/pluqpar/benchmarks/internal/peer"
)

type config struct {
	side, count, rounds int
	pluqpar, flint      string
	file                string
}

func main() {
	var c config
	flag.IntVar(&c.side, "size", 8, "the side of each matrix")
	flag.IntVar(&c.count, "count", 1_000_000, "the number of matrices")
	flag.IntVar(&c.rounds, "rounds", 5, "take the median ratio of so many rounds")
	flag.StringVar(&c.pluqpar, "pluqpar", "", "the `path` of the command (default: build it)")
	flag.Parse()
	if err := c.run(os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "batch:", err)
		os.Exit(1)
	}
}

func (c config) run(out io.Writer) error {
	if min(c.side, c.count, c.rounds) < 1 {
		return errors.New("expected a size, a count and rounds of at least 1")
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
	if c.flint, err = shop.Build(peer.FLINTLoop); err != nil {
		return err
	}
	c.file = shop.Scratch("batch.npy")
	fmt.Fprintln(out, "| Modulus | One worker, s | Peer, s | Peer | Ratio | Range | Gain of a second worker |")
	fmt.Fprintln(out, "|--:|--:|--:|---|--:|---|--:|")
	for _, p := range []uint64{2, 1009, 1<<31 - 1, 1<<60 - 93} {
		if err := c.printRow(out, p); err != nil {
			return err
		}
	}
	shop.Report(out)
	return nil
}

func (c config) printRow(out io.Writer, p uint64) error {
	if err := c.write(p); err != nil {
		return err
	}
	var ranks []byte
	agree := func(name string, seconds float64, found []byte, err error) (peer.Reading, error) {
		if err == nil && ranks != nil && !bytes.Equal(found, ranks) {
			err = fmt.Errorf("mod %d, the ranks of %s differ from the others'", p, name)
		}
		ranks = found
		return peer.Reading{Name: name, Time: seconds}, err
	}
	modulus := strconv.FormatUint(p, 10)
	ours := func(workers string) peer.Timer {
		return func() (peer.Reading, error) {
			r, err := peer.Command(c.pluqpar, "rank", "-p", modulus, "-w", workers, c.file).Run()
			return agree("pluqpar", r.Seconds, r.Stdout, err)
		}
	}
	var peers []peer.Timer
	if c.flint != "" {
		peers = append(peers, func() (peer.Reading, error) {
			r, err := peer.Command(c.flint, modulus, strconv.Itoa(c.side), strconv.Itoa(c.count), c.file).Run()
			seconds, _ := strconv.ParseFloat(r.FirstLine(), 64) // InTurn refuses a zero
			_, found, _ := bytes.Cut(r.Stdout, []byte("\n"))
			return agree("FLINT", seconds, found, err)
		})
	}
	alone, err := peer.InTurn(c.rounds, ours("1"), peers...)
	if err != nil {
		return err
	}
	two, err := peer.InTurn(c.rounds, ours("2"), ours("1"))
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "| %d | %s | %.2f |\n", p, alone.Cells(), two.Ratio())
	return nil
}

// write saves uniformly random residues as NumPy's usual 64-bit integers.
func (c config) write(p uint64) error {
	file, err := os.Create(c.file)
	if err != nil {
		return err
	}
	header := fmt.Sprintf("{'descr': '<i8', 'fortran_order': False, 'shape': (%d, %d, %[2]d), }", c.count, c.side)
	header += strings.Repeat(" ", 117-len(header)) + "\n"
	w, random := bufio.NewWriter(file), rand.New(rand.NewPCG(p, 0))
	fmt.Fprintf(w, "\x93NUMPY\x01\x00%c\x00%s", len(header), header)
	for range c.count * c.side * c.side {
		_, _ = w.Write(binary.LittleEndian.AppendUint64(w.AvailableBuffer(), random.Uint64N(p))) // Flush reports a failure
	}
	return errors.Join(w.Flush(), file.Sync(), file.Close())
}
