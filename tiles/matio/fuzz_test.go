package matio_test

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

func FuzzTables(f *testing.F)   { fuzzReading(f, rowSamples, bareSamples) }
func FuzzSparse(f *testing.F)   { fuzzReading(f, smsSamples, marketSamples) }
func FuzzBrackets(f *testing.F) { fuzzReading(f, bracketSamples) }
func FuzzNPY(f *testing.F)      { fuzzReading(f, npySamples) }
func FuzzDialects(f *testing.F) { fuzzReading(f, dialectSamples) }
func FuzzPrints(f *testing.F)   { fuzzReading(f, printSamples, statementSamples) }
func FuzzDigits(f *testing.F)   { fuzzReading(f, digitSamples) }
func FuzzMeatAxe(f *testing.F)  { fuzzReading(f, meatAxeSamples) }
func FuzzOctave(f *testing.F)   { fuzzReading(f, octaveSamples) }
func FuzzTriples(f *testing.F)  { fuzzReading(f, tripleSamples) }
func FuzzNPZ(f *testing.F)      { fuzzReading(f, npzSamples) }

// fuzzReading checks that any input gives a one-line error or a matrix, that
// neither a pipe nor the size of the chunks changes which, and that the matrix
// survives being written.
func fuzzReading(f *testing.F, seeds ...[]sample) {
	for k, s := range slices.Concat(seeds...) {
		f.Add([]byte(s.text), uint8(s.from), uint8(k))
	}
	f.Fuzz(func(t *testing.T, data []byte, from, choice uint8) {
		field := gf([]uint64{1009, 2, 7, 1<<64 - 59, 0}[choice%5])
		opts := []matio.Option{
			matio.WithFormat(matio.Format(int(from) % (len(matio.Formats()) + 1))),
			matio.WithDuplicates(matio.Duplicates(choice % 3)),
			matio.WithMaxMemory(1 << 16),
		}
		whole := read(bytes.NewReader(data), field, append(opts, matio.WithWorkers(1))...)
		piped := read(pipe(data), field, append(opts, matio.WithChunkSize(1+int(choice/8)))...)
		if tooLarge(whole.err) || tooLarge(piped.err) {
			return // a pipe needs a little more
		}
		if (whole.err == nil) != (piped.err == nil) || whole.err == nil && !whole.matrix.Equal(piped.matrix) {
			t.Fatalf("the file gives %v, and the pipe %v", whole, piped)
		}
		checkSinks(t, data, whole, field, opts)
		if whole.err != nil {
			if text := whole.err.Error(); len(text) > 1000 || strings.ContainsFunc(text, unicode.IsControl) {
				t.Fatalf("unfit for a terminal: %q", text)
			}
			return
		}
		checkRoundTrip(t, whole.matrix, writable[int(choice)%len(writable)])
	})
}

// checkSinks checks that what was read densely reaches any sink as Sink says, and
// that reading over the rationals keeps to that too.
func checkSinks(t *testing.T, data []byte, dense outcome, field tiles.Field, opts []matio.Option) {
	if dense.err != nil {
		return
	}
	var residues strictSink[uint64]
	if err := matio.Scan(bytes.NewReader(data), field, &residues, opts...); errors.Join(err, residues.complete()) != nil {
		t.Fatalf("a sink gets %v, %v for %v", err, residues.complete(), dense)
	}
	var rationals strictSink[matio.Number]
	err := matio.ScanRational(bytes.NewReader(data), &rationals, opts...)
	if err == nil && rationals.complete() != nil || err != nil && strings.Contains(err.Error(), "broken contract") {
		t.Fatalf("over the rationals a sink gets %v, %v", err, rationals.complete())
	}
}

func tooLarge(err error) bool {
	_, ok := errors.AsType[*matio.MemoryError](err)
	return ok
}
