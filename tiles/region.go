package tiles

import (
	"unsafe"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

// region is where a block lies, in a form that is quick to compare.
type region struct {
	memory      unsafe.Pointer
	table       *int32 // the last entry of the table of rows; nil if that repeats a row
	top, bottom int    // counted from the end of the table
	left, right int
}

func regionOf(b block.Block) region {
	room := cap(b.Rows)
	r := region{memory: b.Base, top: -room, bottom: len(b.Rows) - room, left: b.Col, right: b.Col + b.Cols}
	if !b.Repeats {
		r.table = &b.Rows[:room][room-1]
	}
	return r
}

// mayMeet is exact for views of one table of rows. Any rows of two tables might be the same.
func (r region) mayMeet(s region) bool {
	return r.memory == s.memory && r.left < s.right && s.left < r.right &&
		(r.table != s.table || r.table == nil || r.top < s.bottom && s.top < r.bottom)
}

// stage is a graph being built, whose edges follow from the regions that its tasks touch.
type stage struct {
	graph         *dag.Graph
	reads, writes []access
}

type access struct {
	region
	task *dag.Task
}

// reset keeps the room, but not the matrices and tasks.
func (s *stage) reset() {
	clear(s.reads)
	clear(s.writes)
	*s = stage{reads: s.reads[:0], writes: s.writes[:0]}
}

// order puts the task after those that it conflicts with.
func (s *stage) order(task *dag.Task, writes, reads []block.Block) {
	earlierReads, earlierWrites := s.reads, s.writes
	after := func(r region, earlier []access) {
		for i := range earlier {
			if r.mayMeet(earlier[i].region) {
				task.After(earlier[i].task)
			}
		}
	}
	for _, b := range reads {
		r := regionOf(b)
		after(r, earlierWrites)
		s.reads = append(s.reads, access{r, task})
	}
	for _, b := range writes {
		r := regionOf(b)
		after(r, earlierWrites)
		after(r, earlierReads)
		s.writes = append(s.writes, access{r, task})
	}
}
