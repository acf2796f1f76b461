package pluq

// The recursion reads a Permutation as an order: place j holds what was at p[j].

func rankZero(rows, cols int) outcome { return outcome{identity(rows), identity(cols), 0} }

// then returns the order that results from p, followed by q.
func (p Permutation) then(q Permutation) Permutation {
	both := make(Permutation, len(q))
	for j, from := range q {
		both[j] = p[from]
	}
	return both
}

// join returns the order that applies each part to the next places.
func join(parts ...Permutation) Permutation {
	length := 0
	for _, part := range parts {
		length += len(part)
	}
	joined := make(Permutation, 0, length)
	for _, part := range parts {
		offset := len(joined)
		for _, from := range part {
			joined = append(joined, offset+from)
		}
	}
	return joined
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
	taken := make([]bool, n)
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
