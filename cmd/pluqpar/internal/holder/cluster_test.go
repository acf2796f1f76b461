package holder_test

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/crew"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/holder"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/progress"
	"github.com/pluqpar/pluqpar/internal/testhelp/oracle"
	"github.com/pluqpar/pluqpar/internal/testhelp/standin"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// A calmWorld is one in which no process fails alone.
type calmWorld struct{ *standin.Process }

func (calmWorld) Raise([]byte)          {}
func (calmWorld) Alarms() <-chan []byte { return nil }
func (calmWorld) Leave()                {}
func (calmWorld) Abort(int)             {}

// answerText returns what q gets for an answer, or for an error.
func answerText(ctx context.Context, a *cli.App, q holder.Question) (text string) {
	if err := a.SetUp(); err != nil {
		return err.Error()
	}
	defer a.Pool.Close()
	in, err := holder.Open(ctx, a, q)
	if err != nil {
		return err.Error()
	}
	var m cli.Matrix
	switch q.Kind {
	case holder.Pivots:
		return fmt.Sprint(in.Pivots(ctx, *q.Leading))
	case holder.NullSpace:
		m, err = in.NullSpace(ctx)
	default:
		m, err = in.Solve(ctx)
	}
	var written bytes.Buffer
	if err == nil {
		err = m.Write(&written, matio.MTX)
	}
	return fmt.Sprint(in.Shape(), written.String(), err)
}

// crewText is answerText on several processes. It also returns the bytes that the first has sent.
func crewText(t *testing.T, size int, flags cli.Flags, q holder.Question) (text string, sent int) {
	err := standin.Run(t.Context(), size, func(ctx context.Context, p *standin.Process) error {
		a := &cli.App{Flags: flags, Console: progress.NewConsole(os.Stderr), Crew: &crew.Crew{World: calmWorld{p}}}
		if p.Index() > 0 {
			defer func() { a.Pool.Close() }()
			return holder.Cluster.Follow(ctx, a)
		}
		a.Seats = slices.Repeat([]crew.Seat{{Workers: 1, Sharers: 1}}, size)
		text, sent = answerText(ctx, a, q), p.Sent
		return a.Crew.Dismiss(ctx)
	})
	if err != nil {
		t.Fatal(err)
	}
	return text, sent
}

func TestACrewAnswersAsOneProcessFromEveryKindOfFile(t *testing.T) {
	must := func(m *tiles.Matrix, err error) *tiles.Matrix {
		if err != nil {
			t.Fatal(err)
		}
		return m
	}
	folder := t.TempDir()
	write := func(name string, m *tiles.Matrix, format matio.Format) string {
		var data bytes.Buffer
		must(nil, matio.Write(&data, m, format))
		must(nil, os.WriteFile(filepath.Join(folder, name), data.Bytes(), 0o600))
		return filepath.Join(folder, name)
	}
	formats := []matio.Format{matio.NPY, matio.MTX, matio.SMS, matio.Rows, matio.Coordinate}
	for seed := range uint64(150) {
		ctx, random := t.Context(), rand.New(rand.NewPCG(seed, 7))
		field, _ := tiles.NewField([]uint64{2, 251, 1009, 1<<31 - 1, 1<<64 - 59}[random.IntN(5)])
		m, n := 1+random.IntN(40), 4+random.IntN(40)
		if seed%37 == 0 || seed == 3 { // long runs, and more than one slab of rows that are not counted first
			m, n = 20+random.IntN(20), 4500
			field, _ = tiles.NewField(1<<64 - 59)
		}
		a := must(tiles.RandomLEU(ctx, field, m, n, random.IntN(min(m, n)+1), seed))
		q := holder.Question{Kind: holder.Solve, A: write("a", a, formats[seed%5]), Left: random.IntN(2) == 0}
		switch b := a; {
		case seed%3 == 0:
			q.Kind, q.Leading = holder.Pivots, &cli.Shape{Field: field, Rows: min(m, random.IntN(2*m)), Cols: min(n, random.IntN(2*n))}
		case seed%3 == 1 && n < 100:
			q.Kind = holder.NullSpace
		default:
			if q.Left {
				b = oracle.Product(must(tiles.RandomDense(ctx, field, 2, m, 1, seed)), a)
			} else {
				b = oracle.Product(a, must(tiles.RandomDense(ctx, field, n, 2, 2, seed)))
			}
			if random.IntN(3) == 0 {
				b.Set(b.Rows()-1, b.Cols()-1, 1)
			}
			q.B = write("b", b, matio.NPY)
		}
		flags := cli.Flags{Field: field, Quiet: true, Workers: 1, Method: cli.MethodDense}
		want := answerText(ctx, &cli.App{Flags: flags, Console: progress.NewConsole(os.Stderr)}, q)
		if got, _ := crewText(t, 2+int(seed%7)%6, flags, q); got != want {
			t.Fatalf("seed %d, %+v in %v:\n%.500s\nwant\n%.500s", seed, q, formats[seed%5], got, want)
		}
	}

	field, _ := tiles.NewField(1009)
	tall := must(tiles.RandomDense(t.Context(), field, 4000, 10, 3, 1))
	for format, dealt := range map[matio.Format]bool{matio.NPY: false, matio.MTX: true} {
		q := holder.Question{Kind: holder.NullSpace, A: write("tall", tall, format)}
		if _, sent := crewText(t, 2, cli.Flags{Field: field}, q); dealt != (sent > 4000) {
			t.Errorf("the first process sent %d bytes for a file in %v", sent, format)
		}
	}
}

func TestABatchStaysOnOneProcess(t *testing.T) {
	for shape, want := range map[string]string{"(2, 1, 1)": "a batch of matrices", "(2, 1)": ""} {
		header := "{'descr': '|u1', 'fortran_order': False, 'shape': " + shape + "}\n"
		path := filepath.Join(t.TempDir(), "a.npy")
		if err := os.WriteFile(path, fmt.Appendf(nil, "\x93NUMPY\x01\x00%c\x00%s\x01\x01", len(header), header), 0o600); err != nil {
			t.Fatal(err)
		}
		if got := holder.Cluster.Declines(&cli.App{}, "rank", []string{path}); got != want {
			t.Errorf("an array of shape %s: %q, want %q", shape, got, want)
		}
	}
}
