package pluq

import "slices"

// The recursion reads a Permutation as an order: place j holds what was at p[j].

func rankZero(rows, cols int) outcome { return outcome{identity(rows), identity(cols), 0} }

var shortIdentity = identity(64)

// unchanged is identity for an outcome, whose orders nobody writes to.
func unchanged(n int) Permutation {
	if n > len(shortIdentity) {
		return identity(n)
	}
	return shortIdentity[:n:n]
}

// after changes p to what results if q is first applied to the places from start on. It returns p.
func (p Permutation) after(start int, q Permutation) Permutation {
	for j, from := range p {
		if i := from - start; uint(i) < uint(len(q)) {
			p[j] = start + q[i]
		}
	}
	return p
}

// runs returns the order that takes the places [bounds[0], bounds[1]), then
// [bounds[2], bounds[3]), and so on. The last run ends at the last place.
func runs(bounds ...int) Permutation {
	order := make(Permutation, 0, bounds[len(bounds)-1])
	for ; len(bounds) > 0; bounds = bounds[2:] {
		for from := bounds[0]; from < bounds[1]; from++ {
			order = append(order, from)
		}
	}
	return order
}

// completed appends to first the rest of n places, in increasing order.
func completed(first []int, n int) Permutation {
	if len(first) == n {
		return first
	}
	first, taken := slices.Grow(first, n-len(first)), make([]bool, n)
	for _, from := range first {
		taken[from] = true
	}
	for from := range n {
		if !taken[from] {
			first = append(first, from)
		}
	}
	return first
}
