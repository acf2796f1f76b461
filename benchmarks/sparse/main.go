// Command sparse times the whole of pluqpar rank and profile on sparse matrices, in turn with SpaSM.
//
//	go -C benchmarks run ./sparse -spasm PATH/rank -released PATH/pluqpar
//	go -C benchmarks run ./sparse -write 'chessboard 7 7 4' > matrix.sms
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"time"

	"github.com/pluqpar/pluqpar/benchmarks/internal/peer"
)

// bench is one run of the command.
type bench struct {
	out                   io.Writer
	shop                  *peer.Workshop
	ours, spasm, released string // the paths of programs; a peer's may be empty
	only                  *regexp.Regexp
	rounds, workers       int
	limit                 time.Duration
}

func main() {
	b := bench{out: os.Stdout}
	flag.StringVar(&b.spasm, "spasm", "", "the path of SpaSM's program rank")
	flag.StringVar(&b.released, "released", "", "the path of an earlier pluqpar, as a second peer")
	flag.IntVar(&b.rounds, "rounds", 3, "take the median of so many rounds")
	flag.IntVar(&b.workers, "workers", 2, "the workers or threads of each program")
	flag.DurationVar(&b.limit, "limit", 100*time.Second, "stop a peer after so long, and give a lower bound")
	only := flag.String("only", "", "time only the rows that match this regular expression, such as 'profile chess'")
	write := flag.String("write", "", "only write the matrix of this name to standard output")
	flag.Parse()
	var err error
	if *write != "" {
		err = writeNamed(os.Stdout, *write)
	} else if b.only, err = regexp.Compile(*only); err == nil {
		err = b.run()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "sparse:", err)
		os.Exit(1)
	}
}

func writeNamed(out io.Writer, name string) error {
	a, err := named(name)
	if err != nil {
		return err
	}
	return a.writeSMS(out)
}

func (b *bench) run() (err error) {
	if b.rounds < 1 || b.workers < 1 || b.limit <= 0 {
		return errors.New("expected at least one round, one worker and some time")
	}
	if b.shop, err = peer.NewWorkshop(); err != nil {
		return err
	}
	defer b.shop.Close()
	if b.ours, err = b.shop.Pluqpar(); err != nil {
		return err
	}
	b.spasm = b.shop.Find("SpaSM", b.spasm, "build github.com/cbouilla/spasm, and give its tools/rank to -spasm")
	if b.released != "" {
		b.released = b.shop.Find("the earlier pluqpar", b.released, "give its path to -released")
	}
	for _, table := range []func() error{b.ranks, b.profiles, b.growth} {
		if err := table(); err != nil {
			return err
		}
	}
	b.shop.Report(b.out)
	return nil
}

// file writes a matrix, and returns its path. Another process does that, since
// the peak memory of this one is a floor under what its children report.
func (b *bench) file(name string) (path string, err error) {
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	file, err := os.Create(b.shop.Scratch("matrix.sms"))
	if err != nil {
		return "", err
	}
	writer := exec.Command(self, "-write", name)
	writer.Stdout, writer.Stderr = file, os.Stderr
	return file.Name(), errors.Join(writer.Run(), file.Close())
}
