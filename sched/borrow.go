package sched

import "context"

// asRunner calls body on the calling goroutine, as a runner of the current pool.
// An outsider borrows a worker for so long. Since the first call of a Join then
// never changes goroutine, its closure can stay on the stack.
func asRunner(ctx context.Context, body func(context.Context, *runner) error) error {
	if r := callerOf(ctx); r != nil {
		return body(ctx, r)
	}
	if r := registeredRunner(); r != nil {
		return body(r.adopt(ctx), r)
	}
	p := Default()
	if lender := lendingPool(ctx); lender != nil {
		p = lender.standIn()
		p.labels = nil // the goroutine's labels are not ours to replace
		defer p.Close()
	}
	r := p.newRunner()
	defer r.retire()
	n := new(run)
	n.run, r.scope = n, &n.scope
	defer n.end(r)
	r.borrowWorker()
	return body(r.adopt(ctx), r)
}

func (r *runner) borrowWorker() {
	p := r.pool
	p.mu.Lock()
	w := p.takeSleeper(nil)
	p.mu.Unlock()
	if w == nil {
		r.handoff = make(chan *worker, 1)
		p.post(&p.inbox, &r.resume)
		w = <-r.handoff
	}
	r.hold(w)
}
