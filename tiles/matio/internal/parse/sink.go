package parse

import "fmt"

// Unknown stands for a side or a count that the input has not yet shown.
const Unknown = -1

// A Shape is the numbers of rows and of columns.
type Shape struct{ Rows, Cols int }

func (s Shape) String() string { return fmt.Sprintf("%d x %d", s.Rows, s.Cols) }

// Size returns the number of positions.
func (s Shape) Size() int64 { return int64(s.Rows) * int64(s.Cols) }

// Order says which entries come, and how.
type Order int

// The orders. The last three list some of the entries, and differ in what a
// second entry at one position means.
const (
	ByRows Order = iota
	ByColumns
	Once     // it is an error
	Added    // the entries add up
	Distinct // the format cannot have one
)

// A Header describes the entries to come.
type Header struct {
	Shape
	Order   Order
	Entries int64 // at most, of a list; or Unknown
	Base    int   // of the file's indices
}

// A Sink takes the entries, as words of the ring. Package matio has its contract.
type Sink struct {
	Describe func(Header) error
	Put      func(i, j int, values []uint64) error
}

// Describe tells the sink what is coming.
func (r *Reading) Describe(h Header) error {
	r.shape = h.Shape
	return r.Sink.Describe(h)
}

// A Stream hands every entry of a known shape to the sink, whatever the runs that they come in.
type Stream struct {
	put       func(i, j int, values []uint64) error
	byColumns bool
	length    int // of a row, or of a column
	line, at  int
}

// Stream describes a matrix whose entries come ByRows or ByColumns.
func (r *Reading) Stream(s Shape, order Order) (*Stream, error) {
	stream := &Stream{put: r.Sink.Put, byColumns: order == ByColumns, length: s.Cols}
	if stream.byColumns {
		stream.length = s.Rows
	}
	return stream, r.Describe(Header{Shape: s, Order: order, Entries: Unknown})
}

// Add takes the next entries, which must not exceed the shape.
func (s *Stream) Add(values []uint64) error {
	for len(values) > 0 {
		n, i, j := min(len(values), s.length-s.at), s.line, s.at
		if s.byColumns {
			i, j = j, i
		}
		if err := s.put(i, j, values[:n]); err != nil {
			return err
		}
		if values, s.at = values[n:], s.at+n; s.at == s.length {
			s.line, s.at = s.line+1, 0
		}
	}
	return nil
}

// EndLine leaves the rest of a row out, which only the order Distinct allows.
func (s *Stream) EndLine(line int) { s.line, s.at = line+1, 0 }

// A Put takes the entry at (i, j), counted from 0.
type Put func(i, j int, value uint64) error

// List describes a matrix whose entries come one by one.
func (r *Reading) List(h Header) (Put, error) {
	var single [1]uint64
	put := r.Sink.Put
	return func(i, j int, value uint64) error {
		single[0] = value
		return put(i, j, single[:])
	}, r.Describe(h)
}
