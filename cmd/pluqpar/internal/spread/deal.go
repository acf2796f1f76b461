package spread

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"slices"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// The first byte of a message from the dealer says what follows. An empty one is the last.
const (
	describing = iota // an outline, in JSON
	dealing           // runs of entries
)

// A run is its row, its column and its length in four bytes each, and then its
// entries, in the bytes that the field needs. A whole word may be read at each.
const (
	runHead    = 12
	longestRun = 4 << 10
	wordBytes  = 8
)

// An outline is what a store needs of a matio.Header.
type outline struct {
	Modulus    uint64
	Rows, Cols int
	Order      matio.Order
	Duplicates matio.Duplicates
}

func entryBytes(f tiles.Field) int { return (f.Bits() + 7) / 8 }

// A dealer is the sink of the first process. It passes each run on to its owner, in batches.
type dealer struct {
	*store
	ctx      context.Context
	firstRow []uint64 // while its length is unknown
	batches  [][]byte // for each process; nil until the stores are described
}

func (d *dealer) Describe(h matio.Header) error {
	if h.Cols == matio.Unknown {
		return nil
	}
	if d.batches == nil {
		d.batches = make([][]byte, d.app.Crew.Size())
	}
	if err := d.store.Describe(h); err != nil {
		return err
	}
	text, err := json.Marshal(outline{h.Field.Modulus(), h.Rows, h.Cols, h.Order, h.Duplicates})
	if err == nil {
		err = d.tellAll(append([]byte{describing}, text...))
	}
	if err != nil {
		return err
	}
	row := d.firstRow
	d.firstRow = nil
	return d.Put(0, 0, row)
}

func (d *dealer) Put(i, j int, values []uint64) error {
	if d.batches == nil {
		d.firstRow = append(d.firstRow, values...)
		return nil
	}
	for len(values) > 0 {
		n, down := min(len(values), longestRun), d.header.Order == matio.ByColumns
		if down {
			n = min(n, d.a.SlabHeight-i%d.a.SlabHeight)
		}
		if err := d.deal(i, j, values[:n]); err != nil {
			return err
		}
		if values = values[n:]; down {
			i += n
		} else {
			j += n
		}
	}
	return nil
}

// deal takes a run that lies within one slab.
func (d *dealer) deal(i, j int, values []uint64) error {
	const leastBatch, mostBatch, allBatches = 16 << 10, 1 << 20, 16 << 20
	to := d.owner(i)
	if to == d.app.Crew.Index() {
		return d.store.Put(i, j, values)
	}
	batch, field, width := d.batches[to], d.a.Field, entryBytes(d.a.Field)
	if len(batch) == 0 {
		batch = append(batch, dealing)
	}
	for _, number := range []int{i, j, len(values)} {
		batch = binary.LittleEndian.AppendUint32(batch, uint32(number))
	}
	for _, value := range values {
		if value >= field.Modulus() {
			value = field.Reduce(value)
		}
		batch = binary.LittleEndian.AppendUint64(batch, value)[:len(batch)+width]
	}
	if d.batches[to] = batch; len(batch) < min(max(allBatches/len(d.batches), leastBatch), mostBatch) {
		return nil
	}
	return d.flush(to)
}

func (d *dealer) flush(to int) error {
	batch := d.batches[to]
	if d.batches[to] = batch[:0]; len(batch) == 0 {
		return nil
	}
	return d.app.Crew.Post(d.ctx, to, batch)
}

// tellAll sends each of the others a message, after the entries that it has yet to get.
func (d *dealer) tellAll(message []byte) (err error) {
	for to := 1; to < len(d.batches) && err == nil; to++ {
		if err = d.flush(to); err == nil {
			err = d.app.Crew.Post(d.ctx, to, message)
		}
	}
	return err
}

// takeDealt is the other end of a dealer. It returns a position that came twice, if that is an error.
func (p *part) takeDealt(ctx context.Context) (repeat *[2]int, err error) {
	s, values := &store{part: p}, make([]uint64, longestRun)
	for message := []byte(nil); err == nil; {
		switch message, err = p.app.Crew.Collect(ctx, message); {
		case err != nil:
		case len(message) == 0:
			return s.repeat, nil
		case message[0] == describing:
			err = s.describe(message[1:])
		default:
			message = slices.Grow(message, wordBytes)
			err = s.putRuns(message[1:], values)
		}
	}
	return nil, err
}

func (s *store) describe(text []byte) error {
	var o outline
	if err := json.Unmarshal(text, &o); err != nil {
		return err
	}
	field, err := tiles.NewField(o.Modulus)
	if err != nil {
		return err
	}
	return s.Describe(matio.Header{Field: field, Rows: o.Rows, Cols: o.Cols, Order: o.Order, Duplicates: o.Duplicates})
}

// putRuns takes a batch that has room for a word after it.
func (s *store) putRuns(batch []byte, room []uint64) error {
	width := entryBytes(s.a.Field)
	mask := ^uint64(0) >> (64 - 8*width)
	for len(batch) > 0 {
		number := func(k int) int { return int(binary.LittleEndian.Uint32(batch[4*k:])) }
		values, entries := room[:number(2)], batch[runHead:cap(batch)]
		for k := range values {
			values[k] = binary.LittleEndian.Uint64(entries[k*width:]) & mask
		}
		if err := s.Put(number(0), number(1), values); err != nil {
			return err
		}
		batch = batch[runHead+len(values)*width:]
	}
	return nil
}
