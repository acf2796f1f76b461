package formats

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/klauspost/compress/zip"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/emit"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/npy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// sparse reads the arrays of SciPy's save_npz side by side.
func (a *archive) sparse() error {
	layout, s, err := a.describe()
	if err != nil {
		return err
	}
	names, known := map[string][2]string{"csr": {"indptr", "indices"}, "csc": {"indptr", "indices"}, "coo": {"row", "col"}}[layout]
	if !known {
		return fmt.Errorf("found SciPy's layout %s, expected csr, csc or coo: save A.tocsr()", parse.Quote(layout))
	}
	outer, errOuter := a.vector(names[0], indexRing)
	inner, errInner := a.vector(names[1], indexRing)
	data, err := a.vector("data", a.Ring)
	if err = cmp.Or(a.Afford(s, false, a.unpacked), errOuter, errInner, err); err != nil {
		return err
	}
	if inner.count != data.count {
		return fmt.Errorf("found %d elements in the array %q, expected %d as in \"data\"", inner.count, names[1], data.count)
	}
	put, err := a.List(parse.Header{Shape: s, Order: parse.Added, Entries: data.count})
	if err != nil {
		return err
	}
	if layout == "csc" {
		byRows := put
		s, put = parse.Shape{Rows: s.Cols, Cols: s.Rows}, func(j, i int, value uint64) error { return byRows(i, j, value) }
	}
	entry := func(i int64) error {
		j, errIndex := inner.index(0, int64(s.Cols))
		value, err := data.next()
		if err = cmp.Or(errIndex, err); err != nil {
			return err
		}
		return put(int(i), int(j), value)
	}
	if layout == "coo" {
		err = coordinateList(outer, int64(s.Rows), data.count, entry)
	} else {
		err = compressedLines(outer, int64(s.Rows), data.count, entry)
	}
	for _, v := range []*vector{outer, inner, data} {
		if err == nil {
			_, err = io.Copy(io.Discard, v.input) // to its checksum
		}
	}
	data.warnIfRounded(a.Reading)
	return err
}

func (a *archive) describe() (layout string, s parse.Shape, err error) {
	input, err := a.open("format")
	if err != nil {
		return "", s, err
	}
	if layout, err = npy.ReadString(input); err != nil {
		return "", s, err
	}
	shape, err := a.vector("shape", indexRing)
	if err != nil {
		return "", s, err
	}
	if shape.count != 2 {
		return "", s, fmt.Errorf("found a sparse array of %d dimensions, expected 2", shape.count)
	}
	sides, err := shape.elements.run()
	if err != nil {
		return "", s, err
	}
	if _, err := io.Copy(io.Discard, shape.input); err != nil {
		return "", s, err
	}
	s, err = arrayShape(sides)
	return layout, s, err
}

func coordinateList(rows *vector, lines, count int64, entry func(i int64) error) error {
	if rows.count != count {
		return fmt.Errorf("found %d elements in the array \"row\", expected %d as in \"data\"", rows.count, count)
	}
	for range count {
		i, err := rows.index(0, lines)
		if err == nil {
			err = entry(i)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// compressedLines follows the array of where each line's entries end.
func compressedLines(ends *vector, lines, count int64, entry func(i int64) error) error {
	if ends.count != lines+1 {
		return fmt.Errorf("found %d elements in the array \"indptr\", expected %d", ends.count, lines+1)
	}
	k, err := ends.index(0, 1)
	for i := int64(0); i < lines && err == nil; i++ {
		var end int64
		for end, err = ends.index(k, count+1); k < end && err == nil; k++ {
			err = entry(i)
		}
	}
	if err == nil && k != count {
		return fmt.Errorf("found that \"indptr\" ends at %d, expected the %d entries of \"data\"", k, count)
	}
	return err
}

// WriteNPZ writes SciPy's sparse archive, by compressed rows.
func WriteNPZ(w io.Writer, m *emit.Matrix) error {
	descr, err := wordType(m)
	if err != nil {
		return err
	}
	out, count := npzWriter{Matrix: m, archive: zip.NewWriter(w)}, m.Count()
	out.array("format", "|S3", nil, func() { _, _ = out.buffer.WriteString("csr") })
	out.array("shape", "<i8", []int64{2}, func() { _ = out.word(uint64(m.Rows)) && out.word(uint64(m.Cols)) })
	out.array("indptr", "<i8", []int64{int64(m.Rows) + 1}, func() {
		row, before := int64(0), uint64(0)
		upTo := func(last int) bool {
			for row <= int64(last) && out.word(before) {
				row++
			}
			before++
			return out.err == nil
		}
		m.Nonzeros(func(e emit.Entry) bool { return upTo(e.Row) })
		upTo(m.Rows)
	})
	out.array("indices", "<i8", []int64{count}, func() { m.Nonzeros(func(e emit.Entry) bool { return out.word(uint64(e.Col)) }) })
	out.array("data", descr, []int64{count}, func() { m.Nonzeros(func(e emit.Entry) bool { return out.word(e.Word) }) })
	return cmp.Or(out.err, out.archive.Close())
}

// An npzWriter does nothing after a failure.
type npzWriter struct {
	*emit.Matrix
	archive *zip.Writer
	buffer  *bufio.Writer
	words   int64
	err     error
}

func (w *npzWriter) array(name, descr string, sides []int64, fill func()) {
	var member io.Writer
	if w.err == nil {
		member, w.err = w.archive.Create(name + ".npy")
	}
	if w.err != nil {
		return
	}
	w.buffer = bufio.NewWriterSize(member, 64<<10) // Flush returns the first failure
	_, _ = w.buffer.Write(npy.AppendHeader(nil, descr, sides...))
	fill()
	w.err = cmp.Or(w.err, w.buffer.Flush(), w.Context.Err())
}

func (w *npzWriter) word(value uint64) bool {
	if w.err != nil {
		return false
	}
	_, w.err = w.buffer.Write(binary.LittleEndian.AppendUint64(w.buffer.AvailableBuffer(), value))
	if w.words++; w.words%(1<<16) == 0 {
		w.err = cmp.Or(w.err, w.Context.Err())
		w.Progress(w.words, 2*w.Count()+int64(w.Rows)+3)
	}
	return w.err == nil
}
