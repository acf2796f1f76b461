package peer

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// A Reading is one time, in a unit that both sides share, and who took it.
type Reading struct {
	Name string
	Time float64
}

// A Timer runs one side of a comparison once.
type Timer func() (Reading, error)

// A Comparison is the round whose ratio is the median.
type Comparison struct {
	Ours      Reading
	Peer      Reading // the fastest in that round; zero if no peer ran
	Low, High float64 // the range of the ratio over all rounds
}

// Ratio is the peer's time over ours.
func (c Comparison) Ratio() float64 { return c.Peer.Time / c.Ours.Time }

// Cells gives five cells of a Markdown table: our time, the peer's time and name, the ratio and its range.
func (c Comparison) Cells() string {
	if c.Peer.Time == 0 {
		return fmt.Sprintf("%.3g | | none | |", c.Ours.Time)
	}
	return fmt.Sprintf("%.3g | %.3g | %s | **%.2f** | %.2f–%.2f", c.Ours.Time, c.Peer.Time, c.Peer.Name, c.Ratio(), c.Low, c.High)
}

// InTurn times the peers and then pluqpar in each round, so that a machine whose speed
// drifts slows both sides of a ratio. Of two middle rounds it takes the one worse for pluqpar.
func InTurn(rounds int, ours Timer, peers ...Timer) (Comparison, error) {
	if rounds < 1 {
		return Comparison{}, errors.New("expected at least one round")
	}
	all := make([]Comparison, rounds)
	for i := range all {
		var err error
		if all[i].Peer, err = fastest(peers); err != nil {
			return Comparison{}, err
		}
		if all[i].Ours, err = ours.read(); err != nil {
			return Comparison{}, err
		}
	}
	slices.SortFunc(all, func(x, y Comparison) int {
		return cmp.Or(cmp.Compare(x.Ratio(), y.Ratio()), cmp.Compare(y.Ours.Time, x.Ours.Time))
	})
	median := all[(rounds-1)/2]
	median.Low, median.High = all[0].Ratio(), all[rounds-1].Ratio()
	return median, nil
}

func fastest(peers []Timer) (best Reading, _ error) {
	for _, timer := range peers {
		switch r, err := timer.read(); {
		case errors.Is(err, ErrDeclined):
		case err != nil:
			return Reading{}, err
		case best.Time == 0 || r.Time < best.Time:
			best = r
		}
	}
	return best, nil
}

func (t Timer) read() (Reading, error) {
	r, err := t()
	if err == nil && !(r.Time > 0) {
		err = fmt.Errorf("%s gave %v as its time", r.Name, r.Time)
	}
	return r, err
}
