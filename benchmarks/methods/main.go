// Command methods times --method auto against each forced method, in turn, and
// sends a tall matrix through a pipe.
//
//	go -C benchmarks run ./methods [-corpus DIR]
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/pluqpar/pluqpar/benchmarks/internal/peer"
)

// denseInputs are made by gen. A name that ends in "|" is read through a pipe.
var denseInputs = []struct {
	p, name          string
	rows, cols, rank int
}{
	{"1009", "npy", 4000, 4000, 4000},
	{"1009", "txt|", 4000, 4000, 2000},
	{"1009", "sms", 2000, 2000, 1000},
	{"1009", "txt|", 1000, 16000, 1000},
	{"1009", "npy", 6000, 3000, 3000},
	{"1009", "txt|", 20000, 1000, 500},
	{"1009", "mtx", 20000, 1000, 1000},
	{"2", "npy", 10000, 10000, 5000},
	{"2", "txt|", 30000, 3000, 1500},
	{"2^61-1", "npy", 1500, 1500, 750},
	{"2^61-1", "txt", 5000, 1000, 1000},
}

type options struct {
	rounds    int
	corpus    string
	only      *regexp.Regexp
	questions []string
}

func main() {
	rounds := flag.Int("rounds", 3, "take the median time of so many rounds")
	corpus := flag.String("corpus", "", "time the files that this folder's expected.tsv lists too")
	only := flag.String("only", "", "run the jobs whose names match this expression")
	questions := flag.String("questions", "rank", "the commands to time, with commas between them")
	flag.Parse()
	pattern, err := regexp.Compile(*only)
	if err == nil {
		err = run(os.Stdout, options{*rounds, *corpus, pattern, strings.Split(*questions, ",")})
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "methods:", err)
		os.Exit(1)
	}
}

type bench struct {
	options
	out     io.Writer
	shop    *peer.Workshop
	pluqpar string
}

func run(out io.Writer, o options) (err error) {
	if o.rounds < 1 {
		return errors.New("expected at least one round")
	}
	b := &bench{options: o, out: out}
	if b.shop, err = peer.NewWorkshop(); err != nil {
		return err
	}
	defer b.shop.Close()
	if b.pluqpar, err = b.shop.Pluqpar(); err != nil {
		return err
	}
	fmt.Fprintln(out, "| Input | Command | auto chose | auto, s | dense | sparse | stream | auto over the best |")
	fmt.Fprintln(out, "|---|---|---|--:|--:|--:|--:|--:|")
	for _, part := range []func() error{b.dense, b.files, b.pipe} {
		if err := part(); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) generate(p, extension string, rows, cols, rank int) (string, error) {
	path := b.shop.Scratch("input." + extension)
	args := fmt.Sprintf("gen --input dense -p %s --rows %d --cols %d --rank %d -o", p, rows, cols, rank)
	_, err := peer.Command(b.pluqpar, append(strings.Fields(args), path)...).Run()
	return path, err
}

func (b *bench) dense() error {
	for _, in := range denseInputs {
		extension, piped := strings.CutSuffix(in.name, "|")
		j := job{name: fmt.Sprintf("%d×%d, rank %d, p = %s, .%s", in.rows, in.cols, in.rank, in.p, extension), p: in.p, piped: piped}
		if piped {
			j.name += " by pipe"
		}
		if !b.only.MatchString(j.name) {
			continue
		}
		path, err := b.generate(in.p, extension, in.rows, in.cols, in.rank)
		if err != nil {
			return err
		}
		for _, j.question = range b.questions {
			j.paths = []string{path}
			r, err := b.race(j)
			if err != nil {
				return err
			}
			fmt.Fprintln(b.out, r)
		}
	}
	return nil
}

// files prints the rows of the corpus that take any time, and counts the rest.
func (b *bench) files() error {
	if b.corpus == "" {
		return nil
	}
	table, err := os.ReadFile(filepath.Join(b.corpus, "expected.tsv"))
	if err != nil {
		return err
	}
	total, near := 0, 0
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(line, "\t")
		j := job{name: cells[0] + ", p = " + cells[1], p: cells[1], paths: []string{filepath.Join(b.corpus, cells[0])}}
		if cells[4] == "refuse" || !b.only.MatchString(j.name) {
			continue
		}
		for _, j.question = range b.questions {
			r, err := b.race(j)
			if err != nil {
				return err
			}
			if total++; r.near() {
				near++
			}
			if r.seconds["auto"] > slack {
				fmt.Fprintln(b.out, r)
			}
		}
	}
	fmt.Fprintf(b.out, "\nOn the corpus, auto is within 20%% or 20 ms of the best method in %d of %d jobs.\n", near, total)
	return nil
}

// pipe repeats one file, since the work of reducing a row does not depend on its being new.
func (b *bench) pipe() error {
	const name, copies = "400000×2000, rank 1000, p = 1009, through a pipe", 20
	if !b.only.MatchString(name) {
		return nil
	}
	path, err := b.generate("1009", "txt", 400000/copies, 2000, 1000)
	if err != nil {
		return err
	}
	result, err := b.call(job{p: "1009", question: "rank", paths: slices.Repeat([]string{path}, copies), piped: true}, "auto").Run()
	if err == nil {
		fmt.Fprintf(b.out, "\n%s: %.1f s and %d MB for %s\n", name, result.Seconds, result.PeakBytes/1e6, result.FirstLine())
	}
	return err
}
