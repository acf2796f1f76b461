package check

import (
	"slices"
	"sync"
)

// Entry is a place in a matrix.
type Entry struct{ Row, Col int }

// Stray returns the first nonzero entry (i, j) off the diagonal that has
// rowKeys[i] < colKeys[j], or nil. With keys that count up, that is an entry
// above the diagonal; with the keys of a permutation, one that would be.
func (d Dense) Stray(loop Loop, rowKeys, colKeys []int) (*Entry, error) {
	var greatest []int // of each run's keys, so that most runs need no reading
	for keys := range slices.Chunk(colKeys[:d.Cols()], run) {
		greatest = append(greatest, slices.Max(keys))
	}
	var lock sync.Mutex
	var first *Entry
	err := loop(d.Rows(), func(from, to int) {
		var buffer [run]uint64
		for i := from; i < to; i++ {
			if j := d.strayInRow(i, rowKeys[i], colKeys, greatest, &buffer); j >= 0 {
				lock.Lock()
				defer lock.Unlock()
				if first == nil || i < first.Row {
					first = &Entry{i, j}
				}
				return
			}
		}
	})
	return first, err
}

func (d Dense) strayInRow(i, key int, colKeys, greatest []int, buffer *[run]uint64) int {
	for k := range greatest {
		if greatest[k] <= key {
			continue
		}
		if from, to := d.within(i, k*run); from >= to || d.View(i, from, 1, to-from).IsZero() {
			continue
		}
		entries, column := d.read(i, k*run, buffer)
		if j := i - column; j >= 0 && j < len(entries) {
			entries[j] = 0
		}
		for j, colKey := range colKeys[column:][:len(entries)] {
			// One branch, never taken on sound factors: two would each be a coin toss.
			var forbidden uint64
			if key < colKey {
				forbidden = ^forbidden
			}
			if entries[j]&forbidden != 0 {
				return column + j
			}
		}
	}
	return -1
}
