package block

// Reach is the columns that a [Gather] changes.
type Reach struct {
	First, End int // the places outside these keep their columns; equal if all do

	// These hold the columns that the order takes from beyond its own length,
	// and so does not refill. They are equal if it is a permutation.
	VacatedFrom, VacatedTo int
}

// ReachOf returns the reach of moving column order[j] to place j, for each j.
func ReachOf(order []int32) Reach {
	r := Reach{End: len(order)}
	for r.End > 0 && int(order[r.End-1]) == r.End-1 {
		r.End--
	}
	for r.First < r.End && int(order[r.First]) == r.First {
		r.First++
	}
	for _, index := range order[r.First:r.End] {
		if from := int(index); from >= len(order) {
			if r.VacatedTo == 0 || from < r.VacatedFrom {
				r.VacatedFrom = from
			}
			r.VacatedTo = max(r.VacatedTo, from+1)
		}
	}
	return r
}
