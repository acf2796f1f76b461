package saved

import (
	"context"

	"github.com/pluqpar/pluqpar/tiles/matio"
)

// Option adjusts [Save] or [Load].
type Option func(*settings)

type settings struct {
	format    matio.Format
	checksums bool
	files     []matio.Option
}

func newSettings(ctx context.Context, options []Option) settings {
	s := settings{format: matio.MTX, checksums: true, files: []matio.Option{matio.WithContext(ctx)}}
	for _, option := range options {
		option(&s)
	}
	return s
}

// WithFormat has Save write the dense factors as [matio.MTX], the default, or
// as [matio.NPY], which is quicker.
func WithFormat(format matio.Format) Option { return func(s *settings) { s.format = format } }

// WithChecksums says whether Load refuses files that have changed since they were
// saved, as it does by default. A caller who goes on to [pluq.Verify] can do without.
func WithChecksums(check bool) Option { return func(s *settings) { s.checksums = check } }

// WithFiles passes options on to the reading or writing of each dense factor.
func WithFiles(options ...matio.Option) Option {
	return func(s *settings) { s.files = append(s.files, options...) }
}
