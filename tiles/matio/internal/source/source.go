// Package source turns a file or a pipe into plain bytes, decompressed and in
// UTF-8, that can be read from the start more than once.
package source

import (
	"context"
	"io"
	"os"

	"github.com/pluqpar/pluqpar/internal/compressed"
)

// A Source is an input that is read in passes, one at a time.
type Source struct {
	ctx      context.Context
	progress func(done, total int64)
	credited float64 // the share of the progress that earlier passes took

	file *io.SectionReader // nil for a pipe
	pipe *recorder

	compressed bool
	closePass  func()
}

// New returns a Source for the rest of input.
func New(ctx context.Context, input io.Reader, progress func(done, total int64)) *Source {
	s := &Source{ctx: ctx, progress: progress, file: section(input), closePass: func() {}}
	if s.file == nil {
		s.pipe = &recorder{input: interruptible(ctx, input), recording: true}
	}
	return s
}

// section returns the rest of input, if it can be read at any offset.
func section(input io.Reader) *io.SectionReader {
	file, ok := input.(interface {
		io.ReaderAt
		io.Seeker
	})
	if !ok {
		return nil
	}
	if f, ok := input.(*os.File); ok {
		if info, err := f.Stat(); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
			return nil
		}
	}
	start, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	end, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return nil
	}
	return io.NewSectionReader(file, start, max(end-start, 0))
}

// Seekable reports whether another pass costs only time. A pipe must instead
// keep whatever the passes before the last have read.
func (s *Source) Seekable() bool { return s.file != nil }

// Compressed reports whether a pass has met compression.
func (s *Source) Compressed() bool { return s.compressed }

// Pass starts a reading that will be followed by another. Reading to the end
// takes the given share of the progress.
func (s *Source) Pass(share float64) (io.Reader, error) {
	s.closePass()
	s.closePass = func() {}
	raw := &meter{source: s, base: s.credited, share: share}
	s.credited += share
	if s.Seekable() {
		raw.size = s.file.Size()
		raw.input = io.NewSectionReader(s.file, 0, raw.size)
	} else {
		raw.input = s.pipe.replay()
	}
	plain, err := compressed.NewReader(raw)
	if err != nil {
		return nil, err
	}
	s.compressed, s.closePass = plain.Layers > 0, plain.Close
	return &cancellable{s.ctx, unwrap(decode(plain.Reader, plain.Head), plain.Head)}, refuseContainer(plain.Head)
}

// LastPass starts the final reading.
func (s *Source) LastPass() (io.Reader, error) {
	if !s.Seekable() {
		s.pipe.recording = false
	}
	return s.Pass(1 - s.credited)
}

// File returns the input itself, if it can be read at any offset and is not compressed.
func (s *Source) File() *io.SectionReader {
	if s.compressed {
		return nil
	}
	return s.file
}

// Err returns the context's error, for a reader of File.
func (s *Source) Err() error { return s.ctx.Err() }

// Reached reports the progress of a reader of File, and returns the context's error.
func (s *Source) Reached(offset int64) error {
	s.progress(min(offset, s.file.Size()), s.file.Size())
	return s.Err()
}

// Close frees what the Source holds. It leaves the input open.
func (s *Source) Close() {
	s.closePass()
	if !s.Seekable() {
		s.pipe.discard()
	}
}

// A meter reports the progress of one pass.
type meter struct {
	source      *Source
	input       io.Reader
	base, share float64
	read, size  int64
}

func (m *meter) Read(p []byte) (int, error) {
	if err := m.source.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := m.input.Read(p)
	m.read += int64(n)
	if n > 0 && m.share > 0 {
		left := (1-m.base)*float64(m.size) - m.share*float64(m.read)
		m.source.progress(m.size-int64(left), m.size)
	}
	return n, err
}

// cancellable checks the context after decompression, where a few bytes of
// input may last a long time.
type cancellable struct {
	ctx   context.Context
	input io.Reader
}

func (c *cancellable) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.input.Read(p)
}
