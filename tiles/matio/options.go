package matio

import (
	"context"
	"fmt"
	"runtime"
	"strings"
)

// Duplicates says what a second entry at one position of a sparse file means.
type Duplicates int

// The meanings of a repeated entry.
const (
	DuplicatesDefault Duplicates = iota // a sum in Matrix Market, an error elsewhere
	DuplicatesSum                       // the entries add up
	DuplicatesLast                      // the last entry stands
)

// ParseDuplicates accepts "sum" and "last", and "" for the default.
func ParseDuplicates(name string) (Duplicates, error) {
	switch strings.ToLower(name) {
	case "":
		return DuplicatesDefault, nil
	case "sum":
		return DuplicatesSum, nil
	case "last":
		return DuplicatesLast, nil
	}
	return DuplicatesDefault, fmt.Errorf("unknown rule for duplicates %q: expected sum or last", name)
}

// An Option adjusts reading. Writing heeds WithContext, WithWorkers and WithProgress.
type Option func(*options)

type options struct {
	ctx        context.Context
	name       string
	format     Format
	duplicates Duplicates
	maxMemory  uint64
	workers    int
	chunkSize  int // tests set it, to put a chunk's end at every place
	note       func(string)
	progress   func(done, total int64)
}

func newOptions(opts []Option) options {
	o := options{ctx: context.Background(), name: "input"}
	for _, apply := range opts {
		apply(&o)
	}
	if o.workers <= 0 {
		o.workers = runtime.GOMAXPROCS(0)
	}
	if o.note == nil {
		o.note = func(string) {}
	}
	if o.progress == nil {
		o.progress = func(int64, int64) {}
	}
	return o
}

// WithFormat reads the input as the given format instead of detecting it.
func WithFormat(format Format) Option { return func(o *options) { o.format = format } }

// WithName sets what errors and notes call the input.
func WithName(name string) Option { return func(o *options) { o.name = name } }

// WithDuplicates sets the meaning of a repeated entry.
func WithDuplicates(rule Duplicates) Option { return func(o *options) { o.duplicates = rule } }

// WithMaxMemory refuses, with a [*MemoryError], a matrix that needs more than
// the given bytes. Zero, the default, stands for what the machine allows.
func WithMaxMemory(bytes uint64) Option { return func(o *options) { o.maxMemory = bytes } }

// WithWorkers bounds the goroutines that parse or format text. The default is GOMAXPROCS.
func WithWorkers(n int) Option { return func(o *options) { o.workers = n } }

// WithNotes receives one line, starting with the input's name, for each
// decision that the user should know of, such as a skipped title.
// Notes come from the calling goroutine, and only once the read has succeeded.
func WithNotes(note func(string)) Option { return func(o *options) { o.note = note } }

// WithProgress receives progress from the calling goroutine: bytes of the input
// when reading, entries when writing. The total is 0 if unknown, as for a pipe.
func WithProgress(report func(done, total int64)) Option {
	return func(o *options) { o.progress = report }
}

// WithContext stops the work, with the context's error, when ctx is done.
func WithContext(ctx context.Context) Option { return func(o *options) { o.ctx = ctx } }
