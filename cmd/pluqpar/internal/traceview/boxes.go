package traceview

import (
	"slices"
	"time"
)

const (
	maxBoxes    = 250 // about what Graphviz lays out in a way that can be read
	maxSiblings = 24  // in a trace that does not fit whole, more are merged by name
)

// A box stands for some siblings. If it is open, its one task has boxes for its
// children; if not, it stands for all their descendants too.
type box struct {
	id       int
	tasks    []int
	work     time.Duration // with the descendants'
	inner    []*box
	count    int // of the tasks that it stands for
	critical bool
}

// boxes folds the graph into at most maxBoxes boxes, opening those with most
// work first. It returns the outermost boxes and the box of every task.
func (v *View) boxes() (outermost, of []*box) {
	outermost = v.merge(v.roots, maxBoxes)
	all := slices.Clone(outermost)
	for closed := slices.Clone(outermost); len(closed) > 0; {
		largest := 0
		for k, b := range closed {
			if b.work > closed[largest].work {
				largest = k
			}
		}
		b := closed[largest]
		closed = slices.Delete(closed, largest, largest+1)
		if len(b.tasks) == 1 && len(all) < maxBoxes {
			b.inner = v.merge(v.children[b.tasks[0]], maxBoxes-len(all))
			all, closed = append(all, b.inner...), append(closed, b.inner...)
		}
	}
	of = make([]*box, len(v.Tasks))
	for id, b := range all {
		b.id = id
		for _, i := range b.tasks {
			of[i] = b
		}
	}
	for _, i := range v.topDown {
		if of[i] == nil {
			of[i] = of[v.Tasks[i].Parent]
		}
		of[i].count++
		of[i].critical = of[i].critical || v.critical[i]
	}
	return outermost, of
}

// merge puts siblings in at most room boxes, as finely as it can: singly, by
// name, by kind, or all in one.
func (v *View) merge(siblings []int, room int) []*box {
	type key struct {
		task       int
		name, kind string
	}
	groupings := []func(i int) key{
		func(i int) key { return key{task: i} },
		func(i int) key { return key{name: v.Tasks[i].Name, kind: v.Tasks[i].Kind} },
		func(i int) key { return key{kind: v.Tasks[i].Kind} },
		func(int) key { return key{} },
	}
	if len(v.Tasks) > maxBoxes && len(siblings) > maxSiblings {
		groupings = groupings[1:]
	}
	var boxes []*box
	for _, keyOf := range groupings {
		boxes = nil
		byKey := make(map[key]*box)
		for _, i := range siblings {
			b := byKey[keyOf(i)]
			if b == nil {
				b = new(box)
				byKey[keyOf(i)], boxes = b, append(boxes, b)
			}
			b.tasks, b.work = append(b.tasks, i), b.work+v.total[i]
		}
		if len(boxes) <= room {
			break
		}
	}
	return boxes
}
