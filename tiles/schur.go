package tiles

import (
	"context"
	"fmt"
	"sync"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// Schur is the Schur complement of a small block: the block, less the outer
// products of the pivots taken so far. It keeps the block's own indices, and is
// zero in the rows and columns of those pivots. Each call computes only what it needs.
//
// As with a [Matrix], an index out of range is a bug in the caller, and panics.
type Schur struct {
	arithmetic block.Arithmetic
	scratch    *block.Scratch
	panel      block.Panel // nil until it is needed
	a          *Matrix
	room       int    // for more pivots
	lead       [2]int // that was found last
}

// TakeDiagonal ends a search before it starts, if the block is tiny and its only pivots
// are (0, 0), (1, 1), …, as is usual over a large field. The block then holds its factors, and
// the search must return nil. Unless done is set, nothing has changed.
func (s *Schur) TakeDiagonal() (rank int, done bool) {
	if s.panel != nil || s.room < min(s.a.Rows(), s.a.Cols()) {
		return 0, false
	}
	return s.arithmetic.FactorDiagonal(s.scratch, &s.a.block)
}

func (s *Schur) start() {
	if s.panel == nil {
		s.newPanel()
	}
}

//go:noinline
func (s *Schur) newPanel() { s.panel = s.arithmetic.Panel(s.scratch, s.a.block, s.room) }

// RowLead returns the column of the first nonzero in row i, or the number of columns.
func (s *Schur) RowLead(i int) int {
	if uint(i) >= uint(s.a.Rows()) {
		s.a.mustContain(i, 0, 1, 0)
	}
	s.start()
	j := s.panel.RowLead(i)
	s.lead[0], s.lead[1] = i, j
	return j
}

// ColumnLead returns the row of the first nonzero in column j, or limit if none lies above that.
func (s *Schur) ColumnLead(j, limit int) int {
	if uint(j) >= uint(s.a.Cols()) || uint(limit) > uint(s.a.Rows()) {
		s.a.mustContain(0, j, limit, 1)
	}
	s.start()
	i := s.panel.ColumnLead(j, limit)
	if i < limit {
		s.lead[0], s.lead[1] = i, j
	}
	return i
}

// Eliminate takes (i, j) as the next pivot. It panics unless that is the lead
// found last. It is for the caller to know that it leads both its row and its column.
func (s *Schur) Eliminate(i, j int) {
	if uint(i) >= uint(s.a.Rows()) || uint(j) >= uint(s.a.Cols()) {
		s.a.mustContain(i, j, 1, 1)
	}
	if s.lead[0] != i || s.lead[1] != j || s.room == 0 {
		panic(fmt.Sprintf("tiles: (%d, %d) is not the lead found last, or is one pivot too many", i, j))
	}
	s.panel.Eliminate(i, j)
	s.room, s.lead = s.room-1, noLead
}

var noLead = [2]int{-1, -1}

// Factor is [Plan.Factor] on the calling goroutine. It makes no plan, starts no
// pool and, once its buffers are warm, allocates nothing.
func Factor(ctx context.Context, a *Matrix, maxRank int, search func(*Schur) (columns []int), options ...Option) error {
	if a == nil {
		return errNoMatrix
	}
	w := loneWorkers.Get().(*loneWorker)
	arithmetic, err := w.apply(options).arithmeticFor(ctx, a.field)
	if err == nil {
		err = a.checkOutput(a.field)
	}
	if err == nil {
		err = ctx.Err()
	}
	if err == nil && !a.block.Empty() {
		err = w.factor(arithmetic, a, maxRank, search)
	}
	w.retire()
	return err
}

// loneWorker is all that a short call would otherwise allocate.
type loneWorker struct {
	settings
	worker
}

var loneWorkers = sync.Pool{New: func() any { return new(loneWorker) }}

func (w *loneWorker) retire() {
	w.settings = settings{}
	loneWorkers.Put(w)
}

// Factor plans the elimination of a small block, as one task. The search takes
// at most maxRank pivots, until the complement is zero, and returns an order of
// all the columns that starts with those of the pivots. Or it gives up and
// returns nil, which leaves the block as it was. The Schur is valid until it returns.
//
// The columns of a are then put in that order. The row of pivot k holds k
// multipliers and then its row of U. Any other row holds a multiplier for each
// pivot, and then zeros.
func (p Plan) Factor(a *Matrix, maxRank int, search func(*Schur) (columns []int)) {
	if !p.accept(a.checkOutput(p.field)) || a.block.Empty() {
		return
	}
	duration := p.duration(p.field.volume(a.Rows(), a.Cols(), a.limitRank(maxRank)))
	p.add(task{kind: "pluq", duration: duration, writes: []block.Block{a.block}, body: func(p Plan) {
		p.accept(p.worker.factor(p.arithmetic, a, maxRank, search))
	}})
}

func (a *Matrix) limitRank(rank int) int { return max(0, min(rank, a.Rows(), a.Cols())) }

func (w *worker) factor(arithmetic block.Arithmetic, a *Matrix, maxRank int, search func(*Schur) []int) error {
	if w.schur.a != nil { // a search has called its own plan
		w = new(worker)
	}
	defer w.endSearch(w.scratch.Mark())
	s := &w.schur // set field by field: the copy of a new value would stall on its stores
	s.arithmetic, s.scratch, s.a, s.room, s.lead = arithmetic, &w.scratch, a, a.limitRank(maxRank), noLead
	columns := search(s)
	if columns == nil {
		return nil
	}
	if len(columns) != a.Cols() || !distinct(columns, a.Cols()) {
		return fmt.Errorf("the search returned no order of the columns of a %s matrix", a.shape())
	}
	s.start()
	s.panel.Finish(narrowInto(block.Take[int32](&w.scratch, len(columns)), columns))
	return nil
}

func (w *worker) endSearch(mark block.Mark) {
	w.schur = Schur{}
	w.scratch.Release(mark)
}
