package tiles

import (
	"math"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// Estimated durations, in nanoseconds, that decide how work is cut.
const (
	leastSaving     = 1400e3 // of a job: waking workers and filling their caches take a good part of that
	leastSharedStep = 400e3  // planning its tasks takes about a tenth of that
	shortestTask    = 20e3   // moving its data to another core costs a few
	longestTask     = 20e6   // cancellation waits for a task
	balancedTask    = 250e3  // up to this, each worker gets one task of an operation
)

// overhead is how many multiply-adds take as long as packing or reducing an entry.
func (f Field) overhead() int {
	if f.Bits() == 1 {
		return 256
	}
	return 24
}

// volume is the cost of a product in multiply-adds, its overheads included.
func (f Field) volume(rows, cols, depth int) float64 {
	longer := float64(f.overhead())
	return (float64(rows) + longer) * (float64(cols) + longer) * (float64(depth) + longer)
}

// duration estimates the time of a number of multiply-adds.
func (j *job) duration(multiplyAdds float64) float64 { return multiplyAdds / j.shape.Rate }

// passDuration estimates the time to read and write a block once.
func (j *job) passDuration(rows, cols int) float64 {
	const perRow, perByte = 10, 0.15
	bytes := max(float64(j.field.Bits())/8, 0.3) // bits take longer to move than their size says
	return float64(rows) * (perRow + float64(cols)*bytes*perByte)
}

// worthWaking reports whether a whole job should go to the pool. A long one
// does even for one worker, since only tasks can be cancelled.
func (j *job) worthWaking(duration float64) bool {
	return j.tileSize > 0 || duration-duration/float64(max(j.workers, 2)) > leastSaving
}

// worthSharing reports whether a step should break into tasks.
func (j *job) worthSharing(duration float64) bool {
	return j.tileSize > 0 || duration > max(leastSharedStep, 2*j.grainOf(duration, false))
}

// grainOf returns how long the tasks of an operation should be. Short ones
// repeat more packing, and long ones leave workers idle at its end: the square
// root balances the two. Other work fills the end of a background operation.
func (j *job) grainOf(duration float64, background bool) float64 {
	if j.workers == 1 {
		return longestTask
	}
	const spareTasks = 6 // which a few workers need to finish together
	workers, balanced := float64(j.workers), balancedTask
	if background {
		workers, balanced = workers/2, 4*balanced
	}
	grain := min(duration/(workers+spareTasks), math.Sqrt(balanced*duration/workers))
	return min(max(grain, shortestTask), longestTask)
}

// priorityOf runs short operations first. In a recursive algorithm they are the
// deep ones, on the critical path, and the long ones fill the gaps around them.
func priorityOf(duration float64, background bool) int {
	_, doublings := math.Frexp(1 + duration/shortestTask)
	if background {
		doublings += 3
	}
	return max(0, dag.MaxPriority-doublings)
}

// rect is a part of an operation's output.
type rect struct{ row, col, rows, cols int }

func whole(b block.Block) rect { return rect{0, 0, len(b.Rows), b.Cols} }

func (r rect) of(b block.Block) block.Block { return b.View(r.row, r.col, r.rows, r.cols) }

// extent is the size of a tile.
type extent struct{ rows, cols int }

// bands returns the tile of whole rows for an operation that takes the given time on b.
func (p Plan) bands(b block.Block, duration float64) extent {
	return extent{p.forced(nearEven(len(b.Rows), p.grain/duration*float64(len(b.Rows)), 1)), b.Cols}
}

// spread adds a task for each tile of r. Of many tiles it adds groups, which
// expand later: that keeps each graph small, and planning parallel.
func (p Plan) spread(r rect, tile extent, describe func(rect) task) {
	const most = 6
	down, across := block.CeilDiv(r.rows, tile.rows), block.CeilDiv(r.cols, tile.cols)
	piece := tile
	if times(down, across) > most {
		groupsDown := min(down, max(2, most/across))
		piece = extent{times(block.CeilDiv(down, groupsDown), tile.rows), times(block.CeilDiv(across, most/groupsDown), tile.cols)}
	}
	for j, cols := range pieces(r.cols, piece.cols) {
		for i, rows := range pieces(r.rows, piece.rows) {
			part := rect{r.row + i, r.col + j, rows, cols}
			t := describe(part)
			if part.rows > tile.rows || part.cols > tile.cols {
				t.expands, t.body = true, func(p Plan) { p.spread(part, tile, describe) }
			}
			p.add(t)
		}
	}
}

// forced returns the size that WithTileSize asks for in place of the given one.
func (j *job) forced(size int) int {
	if j.tileSize > 0 {
		return j.tileSize
	}
	return size
}

// pass plans an operation that goes once through dst, row by row, and through
// inputs of the same shape.
func (p Plan) pass(kind string, dst block.Block, duration float64, body func(Plan, rect), inputs ...block.Block) {
	if p.immediate() {
		body(p, whole(dst))
		return
	}
	p.grain = min(p.grain, p.grainOf(duration, false))
	p.spread(whole(dst), p.bands(dst, duration), func(r rect) task {
		t := task{kind: kind, duration: duration * float64(r.rows) / float64(len(dst.Rows)), writes: []block.Block{r.of(dst)}, body: func(p Plan) { body(p, r) }}
		for _, input := range inputs {
			t.reads = append(t.reads, r.of(input))
		}
		return t
	})
}
