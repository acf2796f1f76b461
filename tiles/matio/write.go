package matio

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/pluqpar/pluqpar/internal/atomicfile"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/ordered"
)

// WriteFile writes a to the named file, all or nothing. Auto takes the format
// from the path. A path that ends in .gz or .zst is compressed.
func WriteFile(path string, a *tiles.Matrix, format Format, options ...Option) error {
	if format == Auto {
		format = FormatOfPath(path)
	}
	extension := strings.ToLower(filepath.Ext(path))
	if extension == ".bz2" {
		return errors.New(locate(path, 0) + "bzip2 is read but not written: use .gz or .zst")
	}
	if !format.Writable() {
		return fmt.Errorf("%s%w", locate(path, 0), notWritable(format))
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		var compressor io.WriteCloser
		var err error
		switch extension {
		case ".gz":
			compressor = gzip.NewWriter(w)
		case ".zst":
			compressor, err = zstd.NewWriter(w)
		default:
			return Write(w, a, format, options...)
		}
		if err != nil {
			return err
		}
		err = Write(compressor, a, format, options...)
		if closeErr := compressor.Close(); err == nil {
			err = closeErr
		}
		return err
	})
}

func notWritable(format Format) error {
	return fmt.Errorf("cannot write %v: expected rows, csv, mtx, sms, npy or brackets", format)
}

// Write writes a in the given format, with entries in [0, p). Auto is Rows.
// Matrix Market is written in array form; [WriteSparse] writes coordinates.
func Write(w io.Writer, a *tiles.Matrix, format Format, options ...Option) error {
	if !format.Writable() {
		return notWritable(format)
	}
	l := layoutOf(a, format)
	if _, err := io.WriteString(w, l.header); err != nil {
		return err
	}
	if err := writeBody(w, a, l, newSettings(options)); err != nil {
		return err
	}
	_, err := io.WriteString(w, l.footer)
	return err
}

// A batch is a run of entries that one worker formats: whole lines, or part of one.
type batch struct {
	line, lines   int
	first, length int // within each line
	values        []uint64
	text          []byte
}

func writeBody(w io.Writer, a *tiles.Matrix, l layout, o settings) error {
	const batchSize = 1 << 16
	lines, length := a.Rows(), a.Cols()
	if l.byColumns {
		lines, length = length, lines
	}
	if length == 0 && !l.emptyLines {
		lines = 0
	}
	queue := ordered.New[batch](o.workers)
	defer queue.Drain()
	var done int64
	for line, first := 0, 0; line < lines || queue.Len() > 0; {
		if line < lines && !queue.Full() {
			b := queue.Spare()
			b.line, b.lines = line, min(lines-line, max(batchSize/max(length, 1), 1))
			b.first, b.length = first, min(length-first, batchSize)
			if first += b.length; first == length {
				line, first = line+b.lines, 0
			}
			queue.Start(func(b *batch) { b.format(a, l) })
			continue
		}
		b := queue.Take()
		if err := o.ctx.Err(); err != nil {
			return err
		}
		if _, err := w.Write(b.text); err != nil {
			return err
		}
		done += int64(len(b.values))
		o.progress(done, shapeOf(a).size())
	}
	return nil
}

func (b *batch) format(a *tiles.Matrix, l layout) {
	if n := b.lines * b.length; n > cap(b.values) {
		b.values = make([]uint64, n)
	}
	b.values, b.text = b.values[:b.lines*b.length], b.text[:0]
	var source *tiles.Matrix
	if l.byColumns {
		source = a.View(b.first, b.line, b.length, b.lines).Transpose()
	} else {
		source = a.View(b.line, b.first, b.lines, b.length)
	}
	for k := range b.lines {
		values := b.values[k*b.length:][:b.length]
		source.ReadRow(k, 0, values)
		b.text = l.appendRun(b.text, b.line+k, b.first, values)
	}
}
