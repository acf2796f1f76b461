package matio

import (
	"fmt"
	"io"
	"strings"

	"github.com/pluqpar/pluqpar/internal/compressed"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/emit"
)

// WriteFile writes a to the named file, all or nothing. Auto takes the format
// from the path. A path that ends in .gz or .zst is compressed.
func WriteFile(path string, a *tiles.Matrix, format Format, options ...Option) error {
	return writeFile(path, format, func(w io.Writer, format Format) error { return Write(w, a, format, options...) })
}

// Write writes a in the given format, with entries in [0, p). Auto is Rows.
func Write(w io.Writer, a *tiles.Matrix, format Format, options ...Option) error {
	if !format.Writable() {
		return notWritable(format)
	}
	return codecs[format].write(w, emit.Dense(a, newSettings(options).writing()))
}

func writeFile(path string, format Format, write func(io.Writer, Format) error) error {
	if format == Auto {
		format = FormatOfPath(path)
	}
	if !format.Writable() {
		return fmt.Errorf("%s%w", locate(path, 0), notWritable(format))
	}
	return compressed.WriteFile(path, func(w io.Writer) error { return write(w, format) })
}

func (s settings) writing() emit.Settings {
	return emit.Settings{Context: s.ctx, Workers: s.workers, Progress: s.progress}
}

func notWritable(format Format) error {
	var names []string
	for _, f := range Formats() {
		if f.Writable() {
			names = append(names, f.String())
		}
	}
	last := len(names) - 1
	return fmt.Errorf("cannot write %v: expected %s or %s", format, strings.Join(names[:last], ", "), names[last])
}
