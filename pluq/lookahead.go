package pluq

import "github.com/pluqpar/pluqpar/tiles"

// update is a product that is yet to be subtracted from a block.
type update struct {
	name        string
	left, right *tiles.Matrix
}

func (u update) isEmpty() bool { return u.left.Cols() == 0 }

// debt is the updates of a block that nothing needs until F and G are done.
type debt struct {
	block   *tiles.Matrix
	updates []update
}

// settle pays the debt. It is a step on the block as it is now viewed, and reads
// nothing: the older views of its tiles would seem to overlap F and G.
func (d debt) settle(plan tiles.Plan, now *tiles.Matrix) {
	if len(d.updates) > 0 {
		step := stepOn(now, "A4", d.updates)
		step.Reads = nil
		plan.Then(step, func(plan tiles.Plan) { subtract(plan.Background(), d.block, d.updates) })
	}
}

func subtract(plan tiles.Plan, from *tiles.Matrix, updates []update) {
	for _, u := range updates {
		plan.Named(u.name).MulSub(from, u.left, u.right)
	}
}

// within returns the updates' share of the rows [top, bottom) and the columns [left, right).
func within(updates []update, top, bottom, left, right int) (parts []update) {
	for _, u := range updates {
		depth := u.left.Cols()
		parts = append(parts, update{u.name, u.left.View(top, 0, bottom-top, depth), u.right.View(0, left, depth, right-left)})
	}
	return parts
}

// looksAhead reports whether the decomposition of a block should start before
// its updates are done. Its first quadrant then gets them first, and the rest
// keep the other workers busy meanwhile. That pays while the block is too small
// to occupy them all by itself, but large enough to make good tiles.
func looksAhead(plan tiles.Plan, a *tiles.Matrix) bool {
	const leastSide = 384
	return starves(plan, a) && min(a.Rows(), a.Cols()) >= leastSide
}

// starves reports whether the recursion on a block would leave workers idle.
func starves(plan tiles.Plan, a *tiles.Matrix) bool {
	const sidePerWorker = 1024
	return plan.Workers() > 1 && min(a.Rows(), a.Cols()) <= sidePerWorker*plan.Workers()
}

// stepOn describes the decomposition of a block, or the rest of it.
func stepOn(a *tiles.Matrix, name string, pending []update) tiles.Step {
	step := lightStepOn(a, name)
	step.Passes, step.MultiplyAdds = 5, multiplyAdds(a.Rows(), a.Cols())
	for _, u := range pending {
		step.MultiplyAdds += float64(a.Rows()) * float64(a.Cols()) * float64(u.left.Cols())
		step.Reads = append(step.Reads, u.left, u.right)
	}
	return step
}

// lightStepOn describes a step that only moves the entries of a block.
func lightStepOn(a *tiles.Matrix, name string) tiles.Step {
	return tiles.Step{Name: name, Kind: "pluq", Passes: 1, Writes: []*tiles.Matrix{a}}
}

// multiplyAdds is the cost of a decomposition at full rank.
func multiplyAdds(rows, cols int) float64 {
	m, n, r := float64(rows), float64(cols), float64(min(rows, cols))
	return m*n*r - (m+n)*r*r/2 + r*r*r/3
}
