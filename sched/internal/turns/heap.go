package turns

// parties is a heap with the party that is next on top.
type parties[T any] []*Party[T]

func (h parties[T]) Len() int { return len(h) }

func (h parties[T]) Less(i, j int) bool {
	a, b := h[i], h[j]
	switch {
	case a.had != b.had:
		return a.had < b.had
	case a.newcomer != b.newcomer:
		return a.newcomer
	}
	return a.arrival < b.arrival
}

func (h parties[T]) Swap(i, j int) {
	h[i], h[j] = h[j], h[i]
	h[i].index, h[j].index = i, j
}

func (h *parties[T]) Push(item any) {
	p := item.(*Party[T])
	p.index, *h = len(*h), append(*h, p)
}

func (h *parties[T]) Pop() any {
	last := len(*h) - 1
	p := (*h)[last]
	(*h)[last], *h = nil, (*h)[:last]
	return p
}
