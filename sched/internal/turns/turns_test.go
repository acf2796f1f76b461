package turns

import (
	"testing"
	"time"
)

// A party's owner is how long its turns take.
type party = Party[time.Duration]

func arrive(q *Queue[time.Duration], turn time.Duration) *party {
	p := &party{Owner: turn}
	p.Levels.Store(1)
	q.Welcome(p)
	return p
}

func next(q *Queue[time.Duration], last *party, took time.Duration) *party {
	p, _ := q.Next(last, took)
	return p
}

// serve plays one worker, and returns the time that each party had. after is
// called between the end of a turn and its charge.
func serve(q *Queue[time.Duration], while time.Duration, after func(*party)) map[*party]time.Duration {
	had := map[*party]time.Duration{}
	p := next(q, nil, 0)
	for ; while > 0; p = next(q, p, p.Owner) {
		had[p], while = had[p]+p.Owner, while-p.Owner
		after(p)
	}
	return had
}

func requireShare(t *testing.T, got, want time.Duration) {
	t.Helper()
	if got < want*85/100 || got > want*115/100 {
		t.Errorf("a party had %v, want about %v", got, want)
	}
}

func TestSharesAreOfTimeAndOweNothingToThePast(t *testing.T) {
	var q Queue[time.Duration]
	parties := []*party{arrive(&q, Slice)}
	serve(&q, time.Minute, func(*party) {})
	parties = append(parties, arrive(&q, 3*Slice), arrive(&q, 40*Slice))
	had := serve(&q, 3*time.Second, func(*party) {})
	for _, p := range parties {
		requireShare(t, had[p], time.Second)
	}
}

func TestANewcomerIsNext(t *testing.T) {
	var q Queue[time.Duration]
	for i := range 20 {
		p := arrive(&q, Slice*time.Duration(1+i%7))
		noticed := q.Newcomers() && q.Rivals(p)
		if got, first := q.Next(nil, 0); !noticed || got != p || !first || q.Newcomers() {
			t.Fatalf("party %d was not next", i)
		}
		serve(&q, 100*Slice, func(*party) {})
	}
}

// Four callers come back as newcomers after every turn.
func TestAFloodOfNewcomersLeavesAnOldPartyItsShare(t *testing.T) {
	var q Queue[time.Duration]
	old := arrive(&q, Slice)
	for range 4 {
		arrive(&q, Slice/10)
	}
	had := serve(&q, 5*time.Second, func(p *party) {
		if p != old {
			q.Welcome(p)
		}
	})
	requireShare(t, had[old], time.Second)
}

func TestAPartyWithoutJobsIsStruckOff(t *testing.T) {
	var q Queue[time.Duration]
	idle, busy := arrive(&q, Slice), arrive(&q, Slice)
	idle.Levels.Store(0)
	if next(&q, nil, 0) != busy || q.Rivals(busy) || !q.Rivals(idle) {
		t.Error("the party with a job is not listed alone")
	}
	busy.Levels.Store(0)
	if q.Leave(busy, Slice); !q.Empty() || next(&q, nil, 0) != nil {
		t.Error("the queue is not empty")
	}
}
