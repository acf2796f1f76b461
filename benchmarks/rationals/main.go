// Command rationals times pluqpar over Q in turn with FLINT, and fails unless their answers agree.
//
//	go -C benchmarks run ./rationals
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"

	"github.com/pluqpar/pluqpar/benchmarks/internal/peer"
)

// A job is a command on a random matrix.
type job struct {
	command          string
	rows, cols, bits int
	rank             int  // if not zero, the matrix is a product of two of that inner side
	slow             bool // FLINT takes most of a minute, or longer
}

var jobs = []job{
	{command: "det", rows: 1000, cols: 1000, bits: 8},
	{command: "det", rows: 200, cols: 200, bits: 256},
	{command: "solve", rows: 1000, cols: 1000, bits: 8},
	{command: "inverse", rows: 200, cols: 200, bits: 8},
	{command: "nullspace", rows: 400, cols: 440, bits: 8},
	{command: "echelon", rows: 400, cols: 440, bits: 8},
	{command: "rank", rows: 1000, cols: 1000, bits: 8, rank: 500, slow: true},
	{command: "det", rows: 2000, cols: 2000, bits: 8, slow: true},
	{command: "solve", rows: 2000, cols: 2000, bits: 8, slow: true},
	{command: "inverse", rows: 3, cols: 3, bits: 100_000},
	{command: "inverse", rows: 10, cols: 10, bits: 8},
}

func (j job) String() string {
	shape := fmt.Sprintf("%d×%d", j.rows, j.cols)
	if j.rank > 0 {
		shape += fmt.Sprint(", rank ", j.rank)
	}
	return fmt.Sprintf("%s | %s | %d", j.command, shape, j.bits)
}

type benchmark struct {
	shop            *peer.Workshop
	pluqpar, flint  string
	rounds, workers int
	slow            bool
}

func main() {
	var b benchmark
	flag.IntVar(&b.rounds, "rounds", 3, "take the median ratio of so many rounds")
	flag.IntVar(&b.workers, "workers", 2, "the workers or threads of each program")
	flag.BoolVar(&b.slow, "slow", false, "give FLINT the largest jobs too, which take it minutes")
	only := flag.String("only", "", "time only the rows that match this regular expression")
	sparse := flag.String("sparse", "", "also time the rank of this file over Q, against its rank modulo 42013")
	flag.Parse()
	if err := b.run(os.Stdout, *only, *sparse); err != nil {
		fmt.Fprintln(os.Stderr, "rationals:", err)
		os.Exit(1)
	}
}

func (b *benchmark) run(out io.Writer, only, sparse string) error {
	wanted, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	if b.shop, err = peer.NewWorkshop(); err != nil {
		return err
	}
	defer b.shop.Close()
	if b.pluqpar, err = b.shop.Pluqpar(); err != nil {
		return err
	}
	if b.flint, err = b.shop.Build(peer.Integers); err != nil {
		return err
	}
	fmt.Fprintln(out, "| Job | Shape | Bits | pluqpar, s | Peer, s | Peer | Ratio | Range | Over one worker |")
	fmt.Fprintln(out, "|---|---|--:|--:|--:|---|--:|---|--:|")
	for _, j := range jobs {
		if wanted.MatchString(j.String()) {
			if err := b.row(out, j); err != nil {
				return fmt.Errorf("%v: %w", j, err)
			}
		}
	}
	if sparse != "" {
		modular, err := peer.InTurn(3*b.rounds, b.ours("42013", b.workers, "rank", sparse), b.ours("Q", b.workers, "rank", sparse))
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "\nThe sparse rank takes %.3g s over Q, %.2f times as long as modulo 42013 (%.2f–%.2f).\n",
			modular.Peer.Time, modular.Ratio(), modular.Low, modular.High)
	}
	b.shop.Report(out)
	return nil
}

func (b *benchmark) row(out io.Writer, j job) error {
	args, flintJob, err := b.writeInput(j)
	if err != nil {
		return err
	}
	var peers []peer.Timer
	if b.flint != "" && (!j.slow || b.slow) {
		peers = append(peers, b.theirs(flintJob))
	}
	ours := b.ours("Q", b.workers, args...)
	comparison, err := peer.InTurn(b.rounds, ours, peers...)
	if err == nil && peers != nil {
		err = b.compareAnswers(j)
	}
	if err != nil {
		return err
	}
	gain, err := peer.InTurn(3*b.rounds, ours, b.ours("Q", 1, args...))
	if err == nil {
		fmt.Fprintf(out, "| %v | %s | %.2f |\n", j, comparison.Cells(), gain.Ratio())
	}
	return err
}

// ours times the whole process, which writes its answer to a file.
func (b *benchmark) ours(modulus string, workers int, args ...string) peer.Timer {
	call := peer.Command(b.pluqpar, append([]string{"-p", modulus, "-w", strconv.Itoa(workers)}, args...)...)
	call.Stdout = b.shop.Scratch("ours.txt")
	return func() (peer.Reading, error) {
		result, err := call.Run()
		return peer.Reading{Name: "pluqpar", Time: result.Seconds}, err
	}
}

// theirs times FLINT's one call, without its reading, lowest terms or writing.
func (b *benchmark) theirs(job string) peer.Timer {
	call := peer.Command(b.flint, job, strconv.Itoa(b.workers))
	call.Stdin = b.shop.Scratch("both.txt")
	return func() (peer.Reading, error) {
		result, err := call.Run()
		if err != nil {
			return peer.Reading{}, err
		}
		seconds, err := strconv.ParseFloat(result.FirstLine(), 64)
		_, answer, _ := bytes.Cut(result.Stdout, []byte("\n"))
		return peer.Reading{Name: "FLINT", Time: seconds}, errors.Join(err, os.WriteFile(b.shop.Scratch("theirs.txt"), answer, 0o600))
	}
}

func (b *benchmark) compareAnswers(j job) error {
	ours, err := os.ReadFile(b.shop.Scratch("ours.txt"))
	if err != nil {
		return err
	}
	theirs, err := os.ReadFile(b.shop.Scratch("theirs.txt"))
	if err != nil {
		return err
	}
	if j.command == "nullspace" { // the driver prints only its dimension
		row, _, _ := bytes.Cut(ours, []byte("\n"))
		ours = fmt.Appendln(nil, len(bytes.Fields(row)))
	}
	if !bytes.Equal(ours, theirs) {
		return errors.New("the answers of pluqpar and FLINT differ")
	}
	return nil
}
