package taskgraph

import "testing"

func TestListKeepsItsItemsInPlace(t *testing.T) {
	var l list[int]
	var added []*int
	for i := range 5 << maxChunkBits {
		added = append(added, l.add())
		for _, k := range []int{0, i / 3, i / 2, max(i-1, 0), i} {
			if l.at(int32(k)) != added[k] {
				t.Fatalf("with %d items, item %d is not where it was added", i+1, k)
			}
		}
	}
	next := 0
	for chunk := range l.chunks {
		for i := range chunk {
			if &chunk[i] != added[next] {
				t.Fatalf("chunks yields another item at position %d", next)
			}
			next++
		}
	}
	if next != len(added) {
		t.Errorf("chunks yields %d of %d items", next, len(added))
	}
}
