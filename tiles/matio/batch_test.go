package matio_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// readBatch gathers a batch with three goroutines, which each take so many matrices at a time.
func readBatch(input io.Reader, perRead int, options ...matio.Option) (all *tiles.Matrix, err error) {
	field, _ := tiles.NewField(1009)
	err = matio.ScanBatch(input, field, func(b *matio.Batch) error {
		all, _ = tiles.NewMatrix(field, int(b.Count), b.Rows*b.Cols)
		var group errgroup.Group
		for range 3 {
			group.Go(func() error {
				chunk, _ := tiles.NewMatrix(field, perRead, all.Cols())
				for {
					first, count, err := b.Read(chunk)
					if err != nil || count == 0 {
						return err
					}
					all.View(int(first), 0, count, all.Cols()).CopyFrom(chunk.View(0, 0, count, all.Cols()))
				}
			})
		}
		return group.Wait()
	}, nil, options...)
	return all, err
}

// fileAndPipe returns the text as an input that can be read at any offset, and as one that cannot.
func fileAndPipe(text string) []io.Reader {
	return []io.Reader{strings.NewReader(text), io.MultiReader(strings.NewReader(text))}
}

func TestABatchComesWholeAndInOrder(t *testing.T) {
	for _, c := range []struct{ count, rows, cols, perRead int }{{1001, 3, 5, 7}, {3, 200, 211, 2}, {5, 0, 4, 2}, {0, 2, 2, 1}} {
		var data []byte
		for k := range c.count * c.rows * c.cols {
			data = binary.BigEndian.AppendUint64(data, uint64(-k))
		}
		for _, input := range fileAndPipe(npyFile("'>i8'", "False", fmt.Sprintf("%d, %d, %d", c.count, c.rows, c.cols), string(data))) {
			all, err := readBatch(input, c.perRead)
			if err != nil || all.Rows() != c.count {
				t.Fatalf("%+v gave %v, %v", c, all, err)
			}
			for k := range all.Rows() * all.Cols() {
				if got := all.At(k/all.Cols(), k%all.Cols()); (got+uint64(k))%1009 != 0 {
					t.Fatalf("%+v: entry %d is %d", c, k, got)
				}
			}
		}
	}
}

func TestTheFaultsOfABatchAreNamed(t *testing.T) {
	const one, half, large = "\x00\x3c", "\x00\x38", "\x00\x6c" // as float16
	for text, want := range map[string]string{
		npyFile("'|u1'", "False", "2, 1, 2", "abc"):                     "expected 4 entries for 2 matrices of 1 x 2, not 3: it may be cut off",
		npyFile("'<f2'", "False", "2, 1, 2", one+one+one+half):          "found 0.5 at [1, 0, 1]",
		npyFile("'<f2'", "False", "2, 2, 1", one+large+large+one):       "the float 4096 at [0, 1, 0] was probably rounded",
		npyFile("'|u1'", "False", "1, 1, 1", "abc"):                     "ignored 2 bytes",
		npyFile("'|u1'", "False", "1, 1, 1", "a\x93NUMPY"):              "found a second array after the batch",
		npyFile("'|u1'", "True", "2, 1, 2", "abcd"):                     "ascontiguousarray",
		npyFile("'|u1'", "False", "1, 50000, 50000", ""):                "at most 2147483647 entries",
		npyFile("'|u1'", "False", "99999999999999999999999, 2, 2", "a"): "more than a file can hold",
		npyFile("'|u1'", "False", "1, 1", "a"):                          "found one matrix",
		"1 2\n3 4\n":                                                    "found one matrix",
	} {
		for _, input := range fileAndPipe(text) {
			var said string
			say := func(remark string) { said += remark }
			_, err := readBatch(input, 1, matio.WithNotes(say), matio.WithWarnings(say))
			if _, located := errors.AsType[*matio.ReadError](err); err != nil && !located || !strings.Contains(fmt.Sprint(said, err), want) {
				t.Errorf("got %q and %v, want %q", said, err, want)
			}
		}
	}
}
