package matio

import (
	"errors"
	"fmt"
	"io"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/formats"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// A Batch is the matrices along the first axis of a three-dimensional NumPy array.
// It is valid until the function that received it returns.
type Batch struct {
	Field      tiles.Field
	Count      int64
	Rows, Cols int

	data    *formats.Batch
	explain func(error) error
}

// Read fills each row of dst with the next matrix, row after row, as far as any
// are left. It returns the index of the first, and how many it read: 0 at the end.
// Goroutines may call it at once, and then share the work of decoding.
func (b *Batch) Read(dst *tiles.Matrix) (first int64, count int, err error) {
	if dst == nil || dst.Field() != b.Field || dst.Cols() != b.Rows*b.Cols || dst.Rows() == 0 {
		return 0, 0, fmt.Errorf("reading this batch takes rows of %d entries over %v", b.Rows*b.Cols, b.Field)
	}
	if first, count, err = b.data.Read(dst); err != nil {
		return 0, 0, b.explain(err)
	}
	return first, count, nil
}

// ScanBatch calls use if the input is a three-dimensional .npy in C order, and returns
// its error as it is. Any other input goes to the sink, as in [Scan], or is an
// error if the sink is nil. The memory does not depend on the number of matrices.
func ScanBatch(input io.Reader, field tiles.Field, use func(*Batch) error, sink Sink[uint64], options ...Option) error {
	s := newSettings(options)
	if sink == nil {
		sink = noSink{}
	}
	var failure error
	err := s.scan(input, number.Ring{Field: field}, sink, func(r *parse.Reading) error {
		if r.Head.Format != NPY.String() {
			return readAny(r)
		}
		return formats.ReadNPYOrBatch(r, func(data *formats.Batch) error {
			failure = use(&Batch{field, data.Count, data.Rows, data.Cols, data, s.explain})
			return failure
		})
	})
	if failure != nil {
		return failure
	}
	return err
}

var errNoBatch = errors.New("found one matrix, expected a three-dimensional .npy array")

type noSink struct{}

func (noSink) Describe(Header) error        { return errNoBatch }
func (noSink) Put(int, int, []uint64) error { return errNoBatch }
