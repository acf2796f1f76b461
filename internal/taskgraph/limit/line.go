package limit

// Party stands for a run, by its address. Parties take turns at a limit.
type Party struct{ _ byte }

// lineKey tells lines apart. Claims of one line yield to the same reservations, so
// only its first has to be looked at.
type lineKey struct {
	party *Party
	outer *Claim
}

// line is a heap of waiting claims: the most urgent first, and of those the oldest.
type line struct {
	limit  *Limit
	claims []*Claim
}

func (l *line) Len() int { return len(l.claims) }

func (l *line) Less(i, j int) bool {
	a, b := l.claims[i], l.claims[j]
	return a.priority > b.priority || a.priority == b.priority && a.arrival < b.arrival
}

func (l *line) Swap(i, j int) {
	l.claims[i], l.claims[j] = l.claims[j], l.claims[i]
	l.claims[i].index, l.claims[j].index = i, j
}

func (l *line) Push(item any) {
	c := item.(*Claim)
	c.index, l.claims = len(l.claims), append(l.claims, c)
}

func (l *line) Pop() any {
	last := len(l.claims) - 1
	l.claims[last], l.claims = nil, l.claims[:last]
	return nil
}
