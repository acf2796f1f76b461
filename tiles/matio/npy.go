package matio

import (
	"errors"
	"fmt"
	"io"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/npy"
)

func (r *reading) readNPY() (*tiles.Matrix, error) {
	input, err := r.source.LastPass()
	if err != nil {
		return nil, err
	}
	header, err := npy.ReadHeader(input)
	if err != nil {
		return nil, err
	}
	s, err := r.npyShape(header.Shape)
	if err != nil {
		return nil, err
	}
	a, err := r.allocate(s, 0)
	if err != nil {
		return nil, err
	}
	if err := readElements(input, header, a); err != nil {
		return nil, err
	}
	extra, err := io.Copy(io.Discard, input)
	if extra > 0 {
		r.notef(0, "ignored %s after the array", plural(extra, "byte", "bytes"))
	}
	return a, err
}

func (r *reading) npyShape(sides []uint64) (shape, error) {
	if len(sides) == 1 {
		r.notef(0, "read the one-dimensional array as a column")
		sides = append(sides, 1)
	}
	if len(sides) != 2 {
		return shape{}, fmt.Errorf("found an array of %d dimensions, expected 2, or 1 for a column", len(sides))
	}
	if side := max(sides[0], sides[1]); side > tiles.MaxSide {
		return shape{}, fmt.Errorf("found a side of %d, expected at most %d", side, tiles.MaxSide)
	}
	return shape{int(sides[0]), int(sides[1])}, nil
}

func readElements(input io.Reader, header npy.Header, a *tiles.Matrix) error {
	s, size := shapeOf(a), header.Type.Size
	put := (&rowFiller{a: a}).put
	if header.FortranOrder {
		put = newColumnFiller(a).put
	}
	run := min(s.size(), 16<<10)
	data, values := make([]byte, int(run)*size), make([]uint64, run)
	for done := int64(0); done < s.size(); done += run {
		values = values[:min(run, s.size()-done)]
		n, err := io.ReadFull(input, data[:len(values)*size])
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return fmt.Errorf("found the end of the file, expected %d entries for a %v matrix, not %d: it may be cut off",
				s.size(), s, done+int64(n/size))
		}
		if err != nil {
			return err
		}
		if bad := header.Type.Decode(values, data, a.Field()); bad != nil {
			k := done + int64(bad.Index)
			i, j := k/int64(s.cols), k%int64(s.cols)
			if header.FortranOrder {
				i, j = k%int64(s.rows), k/int64(s.rows)
			}
			return fmt.Errorf("found %v at [%d, %d], expected an integer value", bad.Value, i, j)
		}
		put(values)
	}
	return nil
}
