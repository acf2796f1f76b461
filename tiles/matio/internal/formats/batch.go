package formats

import (
	"errors"
	"fmt"
	"io"
	"math"
	"sync"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/npy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// A Batch is the data of a three-dimensional array.
type Batch struct {
	parse.Shape
	Count int64

	kind    npy.Type
	ring    number.Ring
	buffers sync.Pool

	file    *io.SectionReader // the data, if calls can read it side by side
	reached func(offset int64) error

	reading sync.Mutex
	input   io.Reader // or else they take turns at this
	next    int64     // the first matrix that no call has taken
	failure error     // of input, which is then at no known place
	extra   int64     // bytes after the last matrix

	noting    sync.Mutex
	rounded   *npy.Float // the first that may have lost digits
	roundedAt int64
}

// ReadNPYOrBatch is ReadNPY, but gives a three-dimensional array to use.
func ReadNPYOrBatch(r *parse.Reading, use func(*Batch) error) error {
	input, err := openArray(r)
	if err != nil {
		return err
	}
	header, err := npy.ReadHeader(input)
	if err != nil {
		return err
	}
	if len(header.Shape) != 3 {
		return readData(r, header, input)
	}
	s, err := arrayShape(header.Shape[1:])
	switch count := header.Shape[0]; {
	case err != nil:
		return err
	case header.FortranOrder:
		return errors.New("found a batch in Fortran order, whose matrices are interleaved: save numpy.ascontiguousarray of it")
	case s.Size() > tiles.MaxSide:
		return fmt.Errorf("found a batch of %v matrices, expected at most %d entries in each", s, tiles.MaxSide)
	case count > uint64(math.MaxInt64/16/max(s.Size(), 1)):
		return fmt.Errorf("found a batch of %d matrices, more than a file can hold", count)
	}
	b := &Batch{Shape: s, Count: int64(header.Shape[0]), kind: header.Type, ring: r.Ring, input: input}
	b.buffers.New = func() any { return new(batchBuffer) }
	if file := r.Source.File(); file != nil {
		b.file, b.reached = io.NewSectionReader(file, header.Length, file.Size()-header.Length), r.Source.Reached
	}
	if err := use(b); err != nil {
		return err
	}
	if b.rounded != nil {
		warnRounded(r, fmt.Sprintf("%v at %s", b.rounded.Value, b.place(b.roundedAt)))
	}
	if b.Count == 0 {
		err = b.readRest()
	}
	if b.extra > 0 {
		noteExtra(r, b.extra)
	}
	return err
}

// readRest comes with the last matrix, so that a caller fails before it keeps any answers.
func (b *Batch) readRest() (err error) {
	rest := b.input
	if b.file != nil {
		rest = b.from(b.Count)
	}
	var isArray bool
	if b.extra, isArray, err = skipRest(rest); isArray {
		return errors.New("found a second array after the batch, expected one: join them with numpy.concatenate")
	}
	return err
}

type batchBuffer struct {
	data   [256 << 10]byte
	values [1024]uint64
}

// from returns the file from the start of a matrix.
func (b *Batch) from(first int64) *io.SectionReader {
	return io.NewSectionReader(b.file, first*b.Size()*int64(b.kind.Size), b.file.Size())
}

// Read is matio's Batch.Read.
func (b *Batch) Read(dst *tiles.Matrix) (first int64, count int, err error) {
	buffer := b.buffers.Get().(*batchBuffer)
	defer b.buffers.Put(buffer)
	b.reading.Lock()
	first, count = b.next, int(min(int64(dst.Rows()), b.Count-b.next))
	b.next += int64(count)
	var done int64
	var last []byte
	if b.file != nil {
		err = b.reached(first * b.Size() * int64(b.kind.Size))
		b.reading.Unlock()
		if err == nil {
			done, last, err = b.readPieces(b.from(first), dst, first, count, buffer)
		}
	} else {
		if b.failure == nil {
			done, last, b.failure = b.readPieces(b.input, dst, first, count, buffer)
		}
		err = b.failure
		b.reading.Unlock()
	}
	if err == nil {
		err = b.decode(dst, first, done, last, buffer.values[:])
	}
	if err == nil && count > 0 && first+int64(count) == b.Count {
		err = b.readRest()
	}
	return first, count, err
}

// readPieces reads count matrices, and decodes all pieces but the last, which for
// small ones is the only one. It returns that, and the number of entries before it.
func (b *Batch) readPieces(input io.Reader, dst *tiles.Matrix, first int64, count int, buffer *batchBuffer) (done int64, last []byte, err error) {
	total := int64(count) * b.Size()
	for {
		n := min(total-done, int64(len(buffer.data)/b.kind.Size))
		piece := buffer.data[:n*int64(b.kind.Size)]
		if err := b.fill(input, piece, first*b.Size()+done); err != nil || done+n == total {
			return done, piece, err
		}
		if err := b.decode(dst, first, done, piece, buffer.values[:]); err != nil {
			return 0, nil, err
		}
		done += n
	}
}

func (b *Batch) fill(input io.Reader, piece []byte, before int64) error {
	got, err := io.ReadFull(input, piece)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		present := before + int64(got/b.kind.Size)
		if b.file != nil { // this piece may lie wholly past its end
			present = min(present, b.file.Size()/int64(b.kind.Size))
		}
		return cutOff(b.Count*b.Size(), fmt.Sprintf("%d matrices of %v", b.Count, b.Shape), present)
	}
	return err
}

// decode stores a piece that starts so many entries into dst, whose first row is matrix first.
func (b *Batch) decode(dst *tiles.Matrix, first, done int64, piece []byte, values []uint64) error {
	for len(piece) > 0 {
		run, at := values[:min(len(values), len(piece)/b.kind.Size)], first*b.Size()+done
		bad, rounded := b.kind.Decode(run, piece, b.ring)
		if bad != nil {
			return notInteger(bad.Value, b.place(at+int64(bad.Index)))
		}
		if rounded != nil {
			b.noteRounded(rounded, at+int64(rounded.Index))
		}
		i, j := int(done/b.Size()), int(done%b.Size())
		piece, done = piece[len(run)*b.kind.Size:], done+int64(len(run))
		for ; len(run) > 0; i, j = i+1, 0 {
			n := min(len(run), dst.Cols()-j)
			dst.WriteRow(i, j, run[:n])
			run = run[n:]
		}
	}
	return nil
}

func (b *Batch) noteRounded(float *npy.Float, at int64) {
	b.noting.Lock()
	defer b.noting.Unlock()
	if b.rounded == nil || at < b.roundedAt {
		b.rounded, b.roundedAt = float, at
	}
}

func (b *Batch) place(k int64) string {
	return fmt.Sprintf("[%d, %d, %d]", k/b.Size(), k%b.Size()/int64(b.Cols), k%int64(b.Cols))
}
