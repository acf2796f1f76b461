package matio

import (
	"context"
	"runtime"
)

// Duplicates says what a second entry at one position of a sparse file means.
type Duplicates int

// The meanings of a repeated entry.
const (
	DuplicatesDefault Duplicates = iota // a sum in Matrix Market, an error elsewhere
	DuplicatesSum                       // the entries add up
	DuplicatesLast                      // the last entry stands
)

// An Option adjusts reading. Writing heeds WithContext, WithWorkers and WithProgress.
type Option func(*settings)

type settings struct {
	ctx        context.Context
	name       string
	format     Format
	duplicates Duplicates
	maxMemory  uint64
	workers    int
	chunkSize  int // tests set it, to put a chunk's end at every place
	note, warn func(string)
	summary    func(Header)
	wanted     func(row int) bool
	progress   func(done, total int64)
}

func newSettings(options []Option) settings {
	s := settings{ctx: context.Background(), name: "input"}
	for _, apply := range options {
		apply(&s)
	}
	if s.workers <= 0 {
		s.workers = runtime.GOMAXPROCS(0)
	}
	if s.note == nil {
		s.note = func(string) {}
	}
	if s.warn == nil {
		s.warn = func(string) {}
	}
	if s.summary == nil {
		s.summary = func(Header) {}
	}
	if s.progress == nil {
		s.progress = func(int64, int64) {}
	}
	return s
}

// WithFormat reads the input as the given format instead of detecting it.
func WithFormat(format Format) Option { return func(s *settings) { s.format = format } }

// WithName sets what errors and notes call the input.
func WithName(name string) Option { return func(s *settings) { s.name = name } }

// WithDuplicates sets the meaning of a repeated entry.
func WithDuplicates(rule Duplicates) Option { return func(s *settings) { s.duplicates = rule } }

// WithMaxMemory refuses, with a [*MemoryError], a matrix that needs more than
// the given bytes. Zero, the default, stands for what the machine allows.
func WithMaxMemory(bytes uint64) Option { return func(s *settings) { s.maxMemory = bytes } }

// WithWorkers bounds the goroutines that parse or format text. The default is GOMAXPROCS.
func WithWorkers(n int) Option { return func(s *settings) { s.workers = n } }

// WithNotes receives one line, starting with the input's name, for each
// decision that the user should know of, such as a skipped title.
// Notes come from the calling goroutine, and only once the read has succeeded.
func WithNotes(note func(string)) Option { return func(s *settings) { s.note = note } }

// WithWarnings receives one line, as [WithNotes] does, for each sign that the
// input may mean some other matrix than the one that was read.
func WithWarnings(warn func(string)) Option { return func(s *settings) { s.warn = warn } }

// WithSummary receives the format, the field and the shape, once the read has succeeded.
func WithSummary(report func(Header)) Option { return func(s *settings) { s.summary = report } }

// WithRows lets the reader leave out the rows that are not wanted. It asks once the
// sink has the header. An uncompressed .npy file then has only the wanted rows
// read and checked; any other input still gives them all.
func WithRows(wanted func(row int) bool) Option { return func(s *settings) { s.wanted = wanted } }

// WithProgress receives progress from the calling goroutine: bytes of the input
// when reading, entries when writing. The total is 0 if unknown, as for a pipe.
func WithProgress(report func(done, total int64)) Option {
	return func(s *settings) { s.progress = report }
}

// WithContext stops the work, with the context's error, when ctx is done.
func WithContext(ctx context.Context) Option { return func(s *settings) { s.ctx = ctx } }
