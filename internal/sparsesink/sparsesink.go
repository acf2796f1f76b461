// Package sparsesink lists the entries of a file for a sparse matrix, for the command and for package sparseio.
package sparsesink

import (
	"github.com/pluqpar/pluqpar/pluq/sparse"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// Batch is the entries for which memory is reserved at a time.
const Batch = 1024

// Bytes allows 16 bytes for an entry, and as many again for sorting it.
func Bytes(entries int) uint64 { return 32 * uint64(entries) }

// A Sink keeps the entries of a file one by one.
type Sink struct {
	// Reserve is asked for all that the sink is about to hold, each time that grows.
	Reserve func(bytes uint64) error

	Header     matio.Header
	Entries    *sparse.Builder // nil until the first header
	Room       int             // entries that have been reserved
	LastRow    int
	Disordered bool // some entry lay in a row above the one before it
}

// Describe is that of a [matio.Sink].
func (s *Sink) Describe(h matio.Header) error {
	if s.Header = h; s.Entries == nil {
		s.Entries = sparse.NewBuilder(h.Field)
	}
	return nil
}

// Put is that of a [matio.Sink].
func (s *Sink) Put(i, j int, values []uint64) error {
	s.Disordered, s.LastRow = s.Disordered || i < s.LastRow, i
	for k, value := range values {
		if value == 0 && s.Header.Order != matio.Listed { // a listed zero may be a repeat
			continue
		}
		if s.Full() {
			if err := s.Reserve(Bytes(s.Room + Batch)); err != nil {
				return err
			}
			s.Room += Batch
		}
		if s.Header.Order == matio.ByColumns {
			s.Entries.Add(i+k, j, value)
		} else {
			s.Entries.Add(i, j+k, value)
		}
	}
	return nil
}

// Full reports whether the next entry needs more memory.
func (s *Sink) Full() bool { return s.Entries.Len() == s.Room }

// Matrix sorts the list, which it uses up.
func (s *Sink) Matrix() (*sparse.Matrix, error) {
	h, rule := s.Header, sparse.RefuseRepeats
	switch h.Duplicates {
	case matio.DuplicatesSum:
		rule = sparse.SumRepeats
	case matio.DuplicatesLast:
		rule = sparse.KeepLast
	case matio.DuplicatesDefault:
	}
	const perLine = 16 // bytes of the tables of the rows and columns in use
	tables := perLine * (uint64(min(h.Rows, s.Entries.Len())) + uint64(min(h.Cols, s.Entries.Len())))
	if err := s.Reserve(Bytes(s.Room) + tables); err != nil {
		return nil, err
	}
	return s.Entries.Matrix(h.Rows, h.Cols, rule)
}
