package matio

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/source"
)

// ReadFile reads the matrix in the named file, as [Read] does.
func ReadFile(path string, field tiles.Field, options ...Option) (*tiles.Matrix, error) {
	options = append([]Option{WithName(path)}, options...)
	file, err := os.Open(path)
	if err != nil {
		return nil, newSettings(options).explain(err)
	}
	defer func() { _ = file.Close() }()
	return Read(file, field, options...)
}

// Read reads a matrix from the rest of input. The zero field takes the modulus
// from the input; any other must agree with a modulus that the input names.
// The error is a [*ReadError], or that of the context.
func Read(input io.Reader, field tiles.Field, options ...Option) (*tiles.Matrix, error) {
	return run(input, field, options, (*reading).matrix)
}

// A reading is the state that the passes over one input share.
type reading struct {
	settings
	field  tiles.Field
	source *source.Source
	limits *memoryLimits // found on first use
	notes  []string
}

// run frames a reading: it names the input in an error, or else delivers the notes.
func run[T any](input io.Reader, field tiles.Field, options []Option, read func(*reading) (T, error)) (T, error) {
	r := &reading{settings: newSettings(options), field: field}
	r.source = source.New(r.ctx, input, r.progress)
	defer r.source.Close()
	result, err := read(r)
	if err != nil {
		var nothing T
		return nothing, r.explain(err)
	}
	for _, note := range r.notes {
		r.note(note)
	}
	return result, nil
}

func (r *reading) notef(line int64, format string, args ...any) {
	r.notes = append(r.notes, locate(r.name, line)+fmt.Sprintf(format, args...))
}

// explain turns any failure into the error that Read promises.
func (s settings) explain(err error) error {
	if stopped := s.ctx.Err(); stopped != nil {
		return stopped
	}
	located, ok := errors.AsType[*ReadError](err)
	if !ok {
		located = &ReadError{Err: err}
	}
	if failure, ok := located.Err.(*os.PathError); ok { //nolint:errorlint // only a bare one repeats the name
		located.Err = failure.Err
	}
	located.Name = s.name
	return located
}

func (r *reading) matrix() (*tiles.Matrix, error) {
	h, err := r.identify()
	if err != nil {
		return nil, err
	}
	switch h.format {
	case NPY:
		return r.readNPY()
	case MTX:
		return r.parse(h, (*parser).matrixMarket)
	case SMS:
		return r.parse(h, (*parser).sms)
	case Dense:
		return r.parse(h, (*parser).dense)
	case Alist:
		return r.parse(h, (*parser).alist)
	case Brackets:
		if h.maple {
			return r.readMaple(h)
		}
		return r.parse(h, (*parser).brackets)
	}
	return r.readRows(h)
}

// identify settles the format and the field.
func (r *reading) identify() (*head, error) {
	if !r.format.valid() {
		return nil, fmt.Errorf("cannot read %v", r.format)
	}
	h, err := r.readHead()
	if err != nil {
		return nil, err
	}
	if h.format == Auto || h.format == SMS && h.first.isNumeric() {
		if err := r.surveyNumbers(h); err != nil {
			return nil, err
		}
	}
	return h, r.settleField(h.moduli)
}
