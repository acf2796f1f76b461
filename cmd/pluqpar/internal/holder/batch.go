package holder

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"sync/atomic"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// ErrAnswered is what [Open] returns for a batch of matrices, which is answered as it is read.
var ErrAnswered = errors.New("the batch has been answered")

// scan is matio.Scan, but prints a rank or a determinant for each matrix of a batch.
func scan(ctx context.Context, a *cli.App, q Question, file io.Reader, sink matio.Sink[uint64], options []matio.Option) error {
	if q.Kind != Rank && q.Kind != Determinant {
		return matio.Scan(file, a.Flags.Field, sink, options...)
	}
	var answered error
	options = append(options, matio.WithSummary(func(h matio.Header) {
		if answered == nil {
			a.Summarise(q.A, h)
		}
	}))
	if err := matio.ScanBatch(file, a.Flags.Field, func(input *matio.Batch) error {
		answered = ErrAnswered
		return answerBatch(ctx, a, q, input)
	}, sink, options...); err != nil {
		return err
	}
	return answered
}

// A batch is answered in rounds. In each, some lanes take turns to read a chunk of
// matrices and spell its answers. Meanwhile the last round's lines are written in order.
type batch struct {
	app      *cli.App
	input    *matio.Batch
	shape    cli.Shape
	withDet  bool
	options  []pluq.Option
	perChunk int
	lanes    []*tiles.Matrix // a chunk each

	done int64        // matrices of earlier rounds
	left atomic.Int64 // chunks of this one

	lines, unwritten [][]byte // of this round and of the last, by chunk
}

func answerBatch(ctx context.Context, a *cli.App, q Question, input *matio.Batch) error {
	b := &batch{app: a, input: input, shape: cli.Shape{Field: input.Field, Rows: input.Rows, Cols: input.Cols}, withDet: q.Kind == Determinant}
	if method := a.Flags.Method; method == cli.MethodSparse || method == cli.MethodStream {
		return cli.UsageErrorf("--method %s cannot take a batch of matrices: use --method dense", method)
	}
	if b.withDet && input.Rows != input.Cols {
		return fmt.Errorf("%s: only a square matrix has a determinant, and these are %v", cli.InputName(q.A), b.shape)
	}
	if err := b.reserve(); err != nil {
		return err
	}
	a.Method, b.options = cli.MethodDense, a.PluqOptions()
	a.TellRead(q.A, b.shape, fmt.Sprintf("a batch of %d in npy", input.Count))
	return cli.WriteTo(a.Flags.Output, func(w io.Writer) error {
		return a.Pool.Do(ctx, func(ctx context.Context) error {
			for ; b.done < input.Count; b.done += int64(len(b.lines) * b.perChunk) {
				if err := b.round(ctx, w); err != nil {
					return err
				}
				b.lines, b.unwritten = b.unwritten, b.lines
			}
			return b.write(w)
		})
	})
}

func (b *batch) write(w io.Writer) error {
	for k, text := range b.unwritten {
		if _, err := w.Write(text); err != nil {
			return err
		}
		b.unwritten[k] = text[:0]
	}
	return nil
}

// reserve makes a lane for each worker, or as many as fit.
func (b *batch) reserve() error {
	const chunkEntries, mostPerChunk, chunksPerLane = 32 << 10, 1024, 32
	a, entries := b.app, b.shape.Rows*b.shape.Cols
	b.perChunk = int(min(int64(chunkEntries/max(entries, 1)), mostPerChunk, b.input.Count))
	b.perChunk = max(b.perChunk, 1)
	chunk := cli.Shape{Field: b.shape.Field, Rows: b.perChunk, Cols: entries}
	for len(b.lanes) < a.Pool.Workers() && int64(len(b.lanes)*b.perChunk) < b.input.Count {
		// A large matrix is copied out of its chunk to be eliminated.
		bytes := denseBytes(chunk) + denseBytes(b.shape) + indexBytes*lines(b.shape) + baseCaseBytes(a, b.shape)
		if len(b.lanes) > 0 && bytes > a.Budget.Left()/2 {
			break
		}
		if err := a.Budget.Reserve(fmt.Sprintf("a batch of %v matrices", b.shape), bytes); err != nil {
			return err
		}
		lane, err := tiles.NewMatrix(chunk.Field, chunk.Rows, chunk.Cols)
		if err != nil {
			return err
		}
		b.lanes = append(b.lanes, lane)
	}
	chunks := chunksPerLane * len(b.lanes)
	b.lines, b.unwritten = make([][]byte, chunks), make([][]byte, chunks)
	return nil
}

func (b *batch) round(ctx context.Context, w io.Writer) error {
	b.left.Store(int64(len(b.lines)))
	return sched.For(ctx, 1+len(b.lanes), 1, func(ctx context.Context, task, _ int) error {
		if task == 0 {
			return sched.Block(ctx, func(context.Context) error { return b.write(w) })
		}
		lane := b.lanes[task-1]
		for b.left.Add(-1) >= 0 {
			first, count, err := b.input.Read(lane)
			if err != nil || count == 0 {
				return err
			}
			if err := b.answer(ctx, lane.View(0, 0, count, lane.Cols()), &b.lines[int(first-b.done)/b.perChunk]); err != nil {
				return err
			}
		}
		return nil
	})
}

func (b *batch) answer(ctx context.Context, chunk *tiles.Matrix, lines *[]byte) (err error) {
	var ranks []int
	var determinants []uint64
	if b.withDet {
		determinants, ranks, err = pluq.Determinants(ctx, chunk, b.shape.Rows, b.options...)
	} else {
		ranks, err = pluq.Ranks(ctx, chunk, b.shape.Rows, b.shape.Cols, b.options...)
	}
	text := *lines
	opening := fmt.Sprintf(`{"modulus":"%d","rows":%d,"cols":%d,"rank":`, b.shape.Field.Modulus(), b.shape.Rows, b.shape.Cols)
	for k, rank := range ranks {
		switch {
		case b.app.Flags.JSON: // by hand, since package json would take longer than the elimination
			text = strconv.AppendInt(append(text, opening...), int64(rank), 10)
			if b.withDet {
				text = append(strconv.AppendUint(append(text, `,"det":"`...), determinants[k], 10), '"')
			}
			text = append(text, `,"method":"dense"}`...)
		case b.withDet:
			text = strconv.AppendUint(text, determinants[k], 10)
		default:
			text = strconv.AppendInt(text, int64(rank), 10)
		}
		text = append(text, '\n')
	}
	*lines = text
	return err
}
