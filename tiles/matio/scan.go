package matio

import (
	"cmp"
	"fmt"
	"io"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/formats"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/source"
)

// Scan reads a matrix from the rest of input, and hands its entries to sink.
// The field and the errors are as for [Read]. After an error, what the sink has
// taken is not the matrix.
func Scan(input io.Reader, field tiles.Field, sink Sink[uint64], options ...Option) error {
	return newSettings(options).scan(input, number.Ring{Field: field}, sink, readAny)
}

// scan frames a reading: it names the input in an error, or else delivers the remarks.
func (s settings) scan(input io.Reader, ring number.Ring, sink Sink[uint64], read func(*parse.Reading) error) error {
	if !s.format.valid() {
		return s.explain(fmt.Errorf("cannot read %v", s.format))
	}
	r := &parse.Reading{
		Source: source.New(s.ctx, input, s.progress), Ring: ring,
		Workers: s.workers, ChunkSize: s.chunkSize, RepeatsAllowed: s.duplicates != DuplicatesDefault, Wanted: s.wanted,
	}
	defer r.Source.Close()
	if s.format != Auto {
		r.Head.Format = cmp.Or(codecs[s.format].readAs, s.format).String()
	}
	limit := budget{most: s.maxMemory}
	r.Afford = func(shape parse.Shape, dense bool, extra uint64) error {
		if dense {
			return limit.affordMatrix(r.Ring.Field, shape.Rows, shape.Cols, extra, 0)
		}
		return limit.afford(shape.Rows, shape.Cols, extra, extra)
	}
	var header Header
	r.Sink = parse.Sink{Put: sink.Put, Describe: func(h parse.Header) error {
		header = s.header(r, h)
		return sink.Describe(header)
	}}
	err := r.ReadHead(candidates())
	if err == nil {
		err = read(r)
	}
	if err != nil {
		return s.explain(err)
	}
	for _, note := range r.Notes {
		s.note(locate(s.name, note.Number) + note.Text)
	}
	for _, warning := range r.Warnings {
		s.warn(locate(s.name, warning.Number) + warning.Text)
	}
	header.Flat = r.Flat
	s.summary(header)
	return nil
}

// readAny reads the format that the head showed, or else that the numbers show.
func readAny(r *parse.Reading) error {
	if r.Head.Format == "" {
		read, err := formats.Guess(r)
		if err != nil {
			return err
		}
		if read != nil {
			return read(r)
		}
	}
	return codecs[formatNamed(r.Head.Format)].read(r)
}

func (s settings) header(r *parse.Reading, h parse.Header) Header {
	header := Header{
		Format: formatNamed(r.Head.Format), Field: r.Ring.Field,
		Rows: h.Rows, Cols: h.Cols, Order: Listed, Entries: h.Entries, Duplicates: s.duplicates,
		MaxMemory: s.maxMemory, base: h.Base,
	}
	switch h.Order {
	case parse.ByRows:
		header.Order = ByRows
	case parse.ByColumns:
		header.Order = ByColumns
	case parse.Added:
		header.Duplicates = cmp.Or(s.duplicates, DuplicatesSum)
	case parse.Distinct:
		header.Duplicates = DuplicatesLast
	}
	return header
}
