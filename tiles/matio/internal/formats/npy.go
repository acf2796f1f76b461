package formats

import (
	"errors"
	"fmt"
	"io"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/emit"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/npy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// ReadNPY reads a NumPy array.
func ReadNPY(r *parse.Reading) error {
	input, err := openArray(r)
	if err != nil {
		return err
	}
	return readArray(r, input)
}

func openArray(r *parse.Reading) (io.Reader, error) {
	input, err := r.Bytes()
	if file := r.Source.File(); err == nil && file != nil && r.Wanted != nil {
		input = io.NewSectionReader(file, 0, file.Size())
	}
	return input, err
}

func readArray(r *parse.Reading, input io.Reader) error {
	header, err := npy.ReadHeader(input)
	if err != nil {
		return err
	}
	return readData(r, header, input)
}

func readData(r *parse.Reading, header npy.Header, input io.Reader) error {
	sides := header.Shape
	if len(sides) == 1 {
		r.Notef(0, "read the one-dimensional array as a column")
		sides, r.Flat = append(sides, 1), true
	}
	s, err := arrayShape(sides)
	if err != nil {
		return err
	}
	order := parse.ByRows
	if header.FortranOrder {
		order = parse.ByColumns
	}
	stream, err := r.Stream(s, order)
	if err != nil {
		return err
	}
	array := elements{input: input, kind: header.Type, ring: r.Ring, count: s.Size(), of: fmt.Sprintf("a %v matrix", s),
		place: func(k int64) string {
			if header.FortranOrder {
				return fmt.Sprintf("[%d, %d]", k%int64(s.Rows), k/int64(s.Rows))
			}
			return fmt.Sprintf("[%d, %d]", k/int64(s.Cols), k%int64(s.Cols))
		}}
	if file, seekable := input.(*io.SectionReader); seekable && r.Wanted != nil {
		return array.readWanted(r, file, s, header.FortranOrder)
	}
	for array.done < array.count {
		values, err := array.run()
		if err == nil {
			err = stream.Add(values)
		}
		if err != nil {
			return err
		}
	}
	array.warnIfRounded(r)
	return noteRest(r, input)
}

// noteRest reports what follows the array. Repeated calls of numpy.save on one file put more arrays there.
func noteRest(r *parse.Reading, input io.Reader) error {
	extra, isArray, err := skipRest(input)
	switch {
	case isArray:
		r.Warnf(0, "read only the first array, and ignored %s that start another", parse.Plural(extra, "byte", "bytes"))
	case extra > 0:
		noteExtra(r, extra)
	}
	return err
}

func skipRest(input io.Reader) (bytes int64, isArray bool, err error) {
	opening, err := io.ReadAll(io.LimitReader(input, int64(len(npy.Magic))))
	if err == nil {
		bytes, err = io.Copy(io.Discard, input)
	}
	return bytes + int64(len(opening)), string(opening) == npy.Magic, err
}

func noteExtra(r *parse.Reading, bytes int64) {
	r.Notef(0, "ignored %s after the array", parse.Plural(bytes, "byte", "bytes"))
}

func arrayShape(sides []uint64) (parse.Shape, error) {
	if len(sides) == 3 {
		return parse.Shape{}, errors.New("found an array of 3 dimensions, expected 2: a batch needs a prime modulus, the command rank or det, and a .npy file")
	}
	if len(sides) != 2 {
		return parse.Shape{}, fmt.Errorf("found an array of %d dimensions, expected 2, or 1 for a column, or 3 for a batch", len(sides))
	}
	if side := max(sides[0], sides[1]); side > tiles.MaxSide {
		return parse.Shape{}, fmt.Errorf("found a side of %d, expected at most %d", side, tiles.MaxSide)
	}
	return parse.Shape{Rows: int(sides[0]), Cols: int(sides[1])}, nil
}

// elements reads the data of an array.
type elements struct {
	input       io.Reader
	kind        npy.Type
	ring        number.Ring
	done, count int64
	of          string               // what the array is, for messages
	place       func(k int64) string // and where an element is

	data    []byte
	values  []uint64
	rounded string // the first float that may have lost digits
}

// run returns the next elements, which last until the next call. Some must be left.
func (e *elements) run() ([]uint64, error) {
	if e.values == nil {
		e.makeRoom()
	}
	n := int(min(e.count-e.done, int64(len(e.values))))
	got, err := io.ReadFull(e.input, e.data[:n*e.kind.Size])
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, e.cutOff(e.done + int64(got/e.kind.Size))
	}
	if err != nil {
		return nil, err
	}
	bad, rounded := e.kind.Decode(e.values[:n], e.data, e.ring)
	if rounded != nil && e.rounded == "" {
		e.rounded = fmt.Sprintf("%v at %s", rounded.Value, e.place(e.done+int64(rounded.Index)))
	}
	if bad != nil {
		err := notInteger(bad.Value, e.place(e.done+int64(bad.Index)))
		if e.ring.Rational {
			err = fmt.Errorf("%w: a float does not say which fraction was rounded to it; save fractions as text, like 1/3", err)
		}
		return nil, err
	}
	e.done += int64(n)
	return e.values[:n], nil
}

func (e *elements) makeRoom() {
	n := int(min(e.count, 16<<10))
	e.data, e.values = make([]byte, n*e.kind.Size), make([]uint64, n)
}

func (e *elements) cutOff(present int64) error { return cutOff(e.count, e.of, present) }

func (e *elements) warnIfRounded(r *parse.Reading) {
	if e.rounded != "" {
		warnRounded(r, e.rounded)
	}
}

func warnRounded(r *parse.Reading, float string) {
	r.Warnf(0, "the float %s was probably rounded when it was made; save large integers as integers", float)
}

func cutOff(expected int64, of string, found int64) error {
	return fmt.Errorf("found the end of the file, expected %d entries for %s, not %d: it may be cut off", expected, of, found)
}

func notInteger(value float64, place string) error {
	return fmt.Errorf("found %v at %s, expected an integer value", value, place)
}

// WriteNPY writes an array of 64-bit integers.
func WriteNPY(w io.Writer, m *emit.Matrix) error {
	descr, err := wordType(m)
	if err != nil {
		return err
	}
	return m.WriteLines(w, emit.Layout{
		Header: string(npy.AppendHeader(nil, descr, int64(m.Rows), int64(m.Cols))),
		Append: func(data []byte, run emit.Run) []byte { return npy.AppendWords(data, run.Words) },
	})
}

func wordType(m *emit.Matrix) (descr string, err error) {
	const advice = "write it as text, such as rows, mtx or sms"
	switch {
	case m.HasFractions:
		return "", errors.New("a NumPy array cannot hold fractions: " + advice)
	case m.HasLong:
		return "", errors.New("a NumPy array cannot hold integers of over 64 bits: " + advice)
	case m.Unsigned():
		return "<u8", nil
	}
	return "<i8", nil
}
