package matio_test

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// A strictSink keeps entries by position, and fails a reader that breaks the contract of Sink.
type strictSink[V matio.Value] struct {
	header    matio.Header
	described bool
	i, j      int // where the next run must start
	entries   map[matio.Position][]V
}

func (s *strictSink[V]) Describe(h matio.Header) error {
	changed := func(old, side int) bool { return old != matio.Unknown && old != side }
	switch {
	case s.described && (changed(s.header.Rows, h.Rows) || changed(s.header.Cols, h.Cols) || h.Order != s.header.Order):
		return fmt.Errorf("broken contract: %+v after %+v", h, s.header)
	case h.Order != matio.ByRows && min(h.Rows, h.Cols) < 0:
		return fmt.Errorf("broken contract: unknown sides in %+v", h)
	case !s.described:
		s.entries = map[matio.Position][]V{}
	}
	s.header, s.described = h, true
	return nil
}

func (s *strictSink[V]) Put(i, j int, values []V) error {
	h := s.header
	for _, value := range values {
		inOrder := true
		switch h.Order {
		case matio.ByRows:
			if s.j == h.Cols {
				s.i, s.j = s.i+1, 0
			}
			inOrder = i == s.i && j == s.j
		case matio.ByColumns:
			if s.i == h.Rows {
				s.i, s.j = 0, s.j+1
			}
			inOrder = i == s.i && j == s.j
		}
		if !s.described || !inOrder || uint(i) >= uint(h.Rows) || uint(j) >= uint(h.Cols) {
			return fmt.Errorf("broken contract: (%d, %d) under %+v", i, j, h)
		}
		at := matio.Position{Row: i, Col: j}
		if s.entries[at] = append(s.entries[at], value); h.Order == matio.ByColumns {
			i++
		} else {
			j++
		}
		s.i, s.j = i, j
	}
	return nil
}

// complete checks what must hold after a reading that succeeded.
func (s *strictSink[V]) complete() error {
	h, count := s.header, int64(len(s.entries))
	switch {
	case !s.described || min(h.Rows, h.Cols) < 0:
		return fmt.Errorf("the last header is %+v", h)
	case h.Order != matio.Listed && count != int64(h.Rows)*int64(h.Cols), h.Entries != matio.Unknown && count > h.Entries:
		return fmt.Errorf("%d entries under %+v", count, h)
	}
	return nil
}

func TestEveryReaderKeepsTheContractOfSink(t *testing.T) {
	for _, s := range allSamples() {
		if s.refused() {
			continue
		}
		var sink strictSink[uint64]
		var summary matio.Header
		err := matio.Scan(pipe([]byte(s.text)), s.field(), &sink, matio.WithFormat(s.from), matio.WithDuplicates(s.duplicates),
			matio.WithChunkSize(7), matio.WithSummary(func(h matio.Header) { summary = h }))
		if summary.Flat = false; errors.Join(err, sink.complete()) != nil || summary != sink.header || summary.Field == (tiles.Field{}) {
			t.Errorf("%q: %v, %v, with the summary %+v", s.text, err, sink.complete(), summary)
		}
	}
}

func TestVastSidesCostASinkNothing(t *testing.T) {
	const side = 2_000_000_000
	var many strings.Builder
	for k := 1; k <= 30_000; k++ {
		fmt.Fprintln(&many, k, side-k, 1)
	}
	for _, text := range []string{
		fmt.Sprintf("%d %d M\n%s0 0 0", side, side, &many),
		fmt.Sprintf("%d %d 30000\n%s", side, side, &many),
		fmt.Sprintf("%sinteger general\n%d %d 30000\n%s", coordinate, side, side, &many),
	} {
		var sink strictSink[uint64]
		err := matio.Scan(strings.NewReader(text), gf(7), &sink, matio.WithMaxMemory(16<<20))
		if err != nil || sink.header.Rows != side || len(sink.entries) != 30_000 {
			t.Errorf("%.50q: got %d entries under %+v, and %v", text, len(sink.entries), sink.header, err)
		}
	}
}

type refusingSink struct{ strictSink[uint64] }

var errRefused = errors.New("refused")

func (s *refusingSink) Put(i, _ int, _ []uint64) error {
	if i > 0 {
		return errRefused
	}
	return nil
}

func TestTheErrorOfASinkComesBack(t *testing.T) {
	for _, format := range writable {
		err := matio.Scan(bytes.NewReader(written(random(1009, 4, 4), format)), gf(1009), new(refusingSink))
		located, ok := errors.AsType[*matio.ReadError](err)
		if !errors.Is(err, errRefused) || !ok || located.Line == 0 && !format.Binary() {
			t.Errorf("%v: got %v", format, err)
		}
	}
}

func TestOnlyALineOrAFlatListIsFlat(t *testing.T) {
	for text, want := range map[string]bool{
		"5 4": true, "5,4\n": true, "[5, 4]": true, "array([5, 4])": true,
		npyFile("'|u1'", "False", "2,", "\x05\x04"): true,
		"[[5, 4]]": false, "5\n4": false, "[5 4;]": false, "1 2 D\n5 4": false, "# rows\n5 4": false,
	} {
		var summary matio.Header
		must(matio.Read(strings.NewReader(text), gf(7), matio.WithSummary(func(h matio.Header) { summary = h })))
		if summary.Flat != want {
			t.Errorf("%q: got %+v", text, summary)
		}
	}
}

func nonzerosOf(a *tiles.Matrix) matio.Nonzeros[uint64] {
	return matio.Nonzeros[uint64]{Field: a.Field(), Rows: a.Rows(), Cols: a.Cols(), All: func(yield func(matio.Position, uint64) bool) {
		for i := range a.Rows() {
			for j := range a.Cols() {
				if (a.At(i, j) != 0 || j == i) && !yield(matio.Position{Row: i, Col: j}, a.At(i, j)) {
					return
				}
			}
		}
	}}
}

func TestNonzerosAreWrittenAsADenseMatrixIs(t *testing.T) {
	mostlyZero := must(tiles.NewMatrix(gf(1009), 3, 70_000))
	mostlyZero.Set(1, 65_536, 5)
	for _, a := range []*tiles.Matrix{
		random(2, 0, 3), random(7, 3, 0), random(2, 20, 3), random(1<<64-59, 5, 9), random(3, 300, 301), mostlyZero,
		must(tiles.FromRows(gf(7), [][]uint64{{2, 2}, {1, 0}, {0, 0}})),
	} {
		for _, format := range writable {
			var out bytes.Buffer
			if err := matio.WriteNonzeros(&out, nonzerosOf(a), format); err != nil || !bytes.Equal(out.Bytes(), written(a, format)) {
				t.Errorf("%v as %v: got %.100q, %v", a, format, &out, err)
			}
		}
	}
}

func TestFaultyNonzerosWriteNothing(t *testing.T) {
	for want, positions := range map[string][]matio.Position{
		"outside":       {{Row: 0, Col: 0}, {Row: 0, Col: 2}},
		"not in row":    {{Row: 1, Col: 0}, {Row: 0, Col: 1}},
		"(1, 1) comes":  {{Row: 1, Col: 1}, {Row: 1, Col: 1}},
		"needs a field": nil,
	} {
		a := matio.Nonzeros[uint64]{Rows: 2, Cols: 2, All: func(yield func(matio.Position, uint64) bool) {
			for _, at := range positions {
				if !yield(at, 1) {
					return
				}
			}
		}}
		if positions != nil {
			a.Field = gf(7)
		}
		var out bytes.Buffer
		if err := matio.WriteNonzeros(&out, a, matio.SMS); err == nil || !strings.Contains(err.Error(), want) || out.Len() > 0 {
			t.Errorf("%v: wrote %q, and got %v", positions, &out, err)
		}
	}
}
