package limit

import (
	"math/rand/v2"
	"slices"
	"testing"
)

type task struct {
	Claim
	stopped bool
	parent  *task
	child   []*Limit // that a task within it will ask for
	born    int
}

func (t *task) Stopped() bool  { return t.stopped }
func (t *task) String() string { return "t" }

// world runs claims one step at a time, in a random order.
type world struct {
	*testing.T
	random  *rand.Rand
	limits  []*Limit
	parties [3]Party
	running []*task // with their places, and no child under way
	waiting []*task
	step    int
}

func (w *world) some(of []*Limit) []*Limit {
	picks := []*Limit{of[w.random.IntN(len(of))]}
	for w.random.IntN(3) == 0 {
		picks = append(picks, of[w.random.IntN(len(of))])
	}
	return picks
}

// ask makes a claim. Some tasks hold the first two limits around a wait for the others.
func (w *world) ask(parent *task) {
	t := &task{parent: parent, born: w.step}
	var outer *Claim
	limits := w.some(w.limits)
	if parent != nil {
		outer, limits, parent.child = &parent.Claim, parent.child, nil
	} else if w.random.IntN(3) == 0 {
		limits, t.child = w.some(w.limits[:2]), w.some(w.limits[2:])
	}
	t.Init(t, &w.parties[w.random.IntN(len(w.parties))], 0, outer, limits)
	if t.Take() {
		w.running = append(w.running, t)
	} else {
		w.waiting = append(w.waiting, t)
	}
}

func (w *world) admit(freed []Owner) {
	for _, owner := range freed {
		i := slices.Index(w.waiting, owner.(*task))
		w.running, w.waiting = append(w.running, w.waiting[i]), slices.Delete(w.waiting, i, i+1)
	}
}

func (w *world) advance() {
	if len(w.running) == 0 {
		w.Fatalf("step %d: %d claims wait, and none runs", w.step, len(w.waiting))
	}
	i := w.random.IntN(len(w.running))
	t := w.running[i]
	if w.running = slices.Delete(w.running, i, i+1); t.child != nil && !t.stopped {
		w.ask(t)
		return
	}
	if w.admit(t.Release(nil)); t.parent != nil {
		w.running = append(w.running, t.parent)
	}
}

func (w *world) check() {
	holders := map[*Limit]int{}
	for _, t := range slices.Concat(w.running, w.waiting) {
		held := t.limits
		if t.stopped || slices.Contains(w.waiting, t) {
			held = nil
		}
		if t.parent != nil {
			held = slices.Concat(held, t.parent.limits)
		}
		for _, l := range held {
			if holders[l]++; holders[l] > l.size {
				w.Fatalf("step %d: a limit of %d is exceeded", w.step, l.size)
			}
		}
		if w.step-t.born > 1000 {
			w.Fatalf("step %d: a claim on %d limits has waited since step %d", w.step, len(t.limits), t.born)
		}
	}
}

func TestClaimsKeepToTheLimitsAndNoneWaitsForEver(t *testing.T) {
	for seed := range uint64(12) {
		w := &world{T: t, random: rand.New(rand.NewPCG(seed, 0))}
		for range 4 {
			w.limits = append(w.limits, New(1+w.random.IntN(2)))
		}
		w.random.Shuffle(len(w.limits), func(i, j int) { w.limits[i], w.limits[j] = w.limits[j], w.limits[i] })
		for ; w.step < 3000 || len(w.running)+len(w.waiting) > 0; w.step++ {
			for w.step < 3000 && len(w.running)+len(w.waiting) < 24 {
				w.ask(nil)
			}
			if len(w.waiting) > 0 && w.random.IntN(200) == 0 {
				leaver := w.waiting[w.random.IntN(len(w.waiting))]
				leaver.stopped = true
				w.admit(leaver.Withdraw(nil))
			}
			w.advance()
			w.check()
		}
		for _, l := range w.limits {
			if l.taken != 0 || len(l.reserved)+len(l.lines)+len(l.lineOf) != 0 {
				t.Errorf("seed %d: a limit is not left empty: %+v", seed, l)
			}
		}
	}
}

// The two limits are handed on in turn, so they are never free together by chance.
func TestAClaimOnTwoBusyLimitsIsPassedOnlyAFewTimes(t *testing.T) {
	w := &world{T: t, limits: []*Limit{New(1), New(1)}}
	ask := func(limits ...*Limit) *task {
		c := new(task)
		c.Init(c, new(Party), 0, nil, limits)
		if w.waiting = append(w.waiting, c); c.Take() {
			w.admit([]Owner{c})
		}
		return c
	}
	for i := range 4 {
		ask(w.limits[i%2])
	}
	both := ask(slices.Clone(w.limits)...)
	for passed := 0; w.running[0] != both; passed++ {
		if passed > 20 {
			t.Fatal("the claim is passed again and again")
		}
		oldest := w.running[0]
		w.running = w.running[1:]
		ask(oldest.limits...)
		w.admit(oldest.Release(nil))
	}
}
