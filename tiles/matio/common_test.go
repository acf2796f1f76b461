package matio_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

func TestMain(m *testing.M) {
	goleak.VerifyTestMain(m, goleak.IgnoreAnyFunction("os/signal.loop")) // fuzzing starts it
}

// widths has a prime for each storage width, and one on each side of 2⁶³.
var widths = []uint64{2, 251, 1009, 1<<31 - 1, 1<<63 - 25, 1<<64 - 59}

var writable = []matio.Format{matio.Rows, matio.CSV, matio.MTX, matio.SMS, matio.NPY, matio.Brackets, matio.Coordinate, matio.NPZ}

func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("reads megabytes")
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// gf returns the field of p elements, and no field for 0.
func gf(p uint64) tiles.Field {
	if p == 0 {
		return tiles.Field{}
	}
	return must(tiles.NewField(p))
}

// random returns a matrix whose entries have every length, p−1 among them.
func random(p uint64, rows, cols int) *tiles.Matrix {
	rng := rand.New(rand.NewPCG(p, uint64(rows*cols)))
	a := must(tiles.NewMatrix(gf(p), rows, cols))
	for i := range rows {
		for j := range cols {
			a.Set(i, j, rng.Uint64()>>rng.IntN(64))
		}
	}
	if rows > 0 && cols > 0 {
		a.Set(rows-1, cols-1, p-1)
	}
	return a
}

func written(a *tiles.Matrix, format matio.Format, opts ...matio.Option) []byte {
	var out bytes.Buffer
	if err := matio.Write(&out, a, format, opts...); err != nil {
		panic(err)
	}
	return out.Bytes()
}

// pipe hides that its data could be read twice.
func pipe(data []byte) io.Reader { return struct{ io.Reader }{bytes.NewReader(data)} }

// An outcome is all that a caller sees of a reading.
type outcome struct {
	matrix   *tiles.Matrix
	notes    string
	warnings string
	err      error
}

func read(input io.Reader, field tiles.Field, opts ...matio.Option) (o outcome) {
	notes := matio.WithNotes(func(note string) { o.notes += note + "\n" })
	warnings := matio.WithWarnings(func(warning string) { o.warnings += warning + "\n" })
	o.matrix, o.err = matio.Read(input, field, append([]matio.Option{notes, warnings}, opts...)...)
	return o
}

func (o outcome) String() string {
	if o.err != nil {
		return o.err.Error()
	}
	return o.matrix.String()
}

// A sample is an input with its matrix, or the start of its error after "input: ".
type sample struct {
	text, want string
	note       string // part of the notes; none may be given if it is empty
	warning    string // the same, of the warnings
	p          uint64 // 1009 if zero
	noField    bool
	from       matio.Format
	duplicates matio.Duplicates
}

func (s sample) refused() bool { return !strings.HasPrefix(s.want, "[") }

func (s sample) field() tiles.Field {
	if s.p == 0 && !s.noField {
		return gf(1009)
	}
	return gf(s.p)
}

func (s sample) check(t *testing.T, how string, input io.Reader, opts ...matio.Option) {
	t.Helper()
	got := read(input, s.field(), append(opts, matio.WithFormat(s.from), matio.WithDuplicates(s.duplicates))...)
	if s.refused() && !strings.HasPrefix(got.String(), "input: "+s.want) || !s.refused() && got.String() != s.want {
		t.Errorf("%.200q %s:\n got %v\nwant %s", s.text, how, got, s.want)
	}
	if !strings.Contains(got.notes, s.note) || s.note == "" && got.notes != "" {
		t.Errorf("%.200q %s: notes %q, want %q", s.text, how, got.notes, s.note)
	}
	if !strings.Contains(got.warnings, s.warning) || s.warning == "" && got.warnings != "" {
		t.Errorf("%.200q %s: warnings %q, want %q", s.text, how, got.warnings, s.warning)
	}
}

// checkSamples reads each as a file, and as a pipe cut into chunks at many places.
func checkSamples(t *testing.T, samples []sample) {
	t.Helper()
	for _, s := range samples {
		s.check(t, "as a file", strings.NewReader(s.text))
		for _, size := range []int{1, 5, 16} {
			s.check(t, fmt.Sprintf("piped in chunks of %d", size), pipe([]byte(s.text)), matio.WithChunkSize(size), matio.WithWorkers(size))
		}
	}
}

func allSamples() []sample {
	return slices.Concat(rowSamples, bareSamples, smsSamples, marketSamples, bracketSamples, npySamples,
		dialectSamples, printSamples, statementSamples, digitSamples, meatAxeSamples, octaveSamples, tripleSamples, npzSamples)
}
