package matio_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

type countedReads struct {
	*bytes.Reader
	bytes int
}

func (c *countedReads) ReadAt(p []byte, offset int64) (int, error) {
	n, err := c.Reader.ReadAt(p, offset)
	c.bytes += n
	return n, err
}

func TestWithRowsReadsOnlyThoseOfAnArray(t *testing.T) {
	const rows, cols = 1000, 700
	field, _ := tiles.NewField(1<<31 - 1)
	wanted := func(row int) bool { return row/100%5 == 4 || row == 0 }
	for _, fortran := range []string{"False", "True"} {
		header := fmt.Sprintf("{'descr': '<u4', 'fortran_order': %s, 'shape': (%d, %d)}\n", fortran, rows, cols)
		file := append(binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(header))), header...)
		want, _ := tiles.NewMatrix(field, rows, cols)
		for k := range rows * cols {
			file = binary.LittleEndian.AppendUint32(file, uint32(k))
			i, j := k/cols, k%cols
			if fortran == "True" {
				i, j = k%rows, k/rows
			}
			if wanted(i) {
				want.Set(i, j, uint64(k))
			}
		}
		input, got := &countedReads{Reader: bytes.NewReader(file)}, &plainSink{}
		if err := matio.Scan(input, field, got, matio.WithRows(wanted)); err != nil || !got.m.Equal(want) {
			t.Errorf("fortran_order %s: wrong entries, or %v", fortran, err)
		}
		if input.bytes > len(file)/2 {
			t.Errorf("fortran_order %s: read %d bytes of %d for a fifth of the rows", fortran, input.bytes, len(file))
		}
		err := matio.Scan(bytes.NewReader(file[:len(file)-5]), field, got, matio.WithRows(func(int) bool { return false }))
		if err == nil || !strings.Contains(err.Error(), "not 699998: it may be cut off") {
			t.Errorf("fortran_order %s: a short file gave %v", fortran, err)
		}
	}
}

// A plainSink stores the runs of a dense file wherever they lie.
type plainSink struct {
	order matio.Order
	m     *tiles.Matrix
}

func (s *plainSink) Describe(h matio.Header) (err error) {
	s.order = h.Order
	s.m, err = tiles.NewMatrix(h.Field, h.Rows, h.Cols)
	return err
}

func (s *plainSink) Put(i, j int, values []uint64) error {
	if s.order == matio.ByRows {
		s.m.WriteRow(i, j, values)
		return nil
	}
	for k, value := range values {
		s.m.Set(i+k, j, value)
	}
	return nil
}
