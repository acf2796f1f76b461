package pluq

import "slices"

// columnOrder is a permutation of columns, less the end that stays in place.
// Pivots tend to lie far to the left, and then a short order serves a long row.
type columnOrder []int

func trimmed(p Permutation) columnOrder {
	for len(p) > 0 && p[len(p)-1] == len(p)-1 {
		p = p[:len(p)-1]
	}
	return columnOrder(slices.Clone(p))
}

func (o columnOrder) at(place int) int {
	if place < len(o) {
		return o[place]
	}
	return place
}

func (o columnOrder) padded(n int) Permutation {
	p := identity(n)
	copy(p, o)
	return p
}

// follow returns, in o's memory, the order that results if next follows o on the places from start on.
func (o columnOrder) follow(start int, next columnOrder) columnOrder {
	if len(next) == 0 {
		return o
	}
	for len(o) < start+len(next) {
		o = append(o, len(o))
	}
	before := slices.Clone(o[start : start+len(next)])
	for place, from := range next {
		o[start+place] = before[from]
	}
	return o
}
