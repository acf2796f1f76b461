package main

// These equal the constants of package kernel. The conformance test fails if not.
const (
	dotRows     = 4
	dotRunBytes = 2 * 496
)

var (
	smlal = opcode{"smlal", 0x0e208000, false}
	saddw = opcode{"saddw", 0x0e201000, false}
	addp  = opcode{"addp", 0x4e20bc00, false}
)

// dots multiplies groups of dotRows rows by two vectors. A run of products is
// summed in 32 bits, and the runs in 64.
func (e *emitter) dots() {
	e.begin("dotsNEON", "c0, c1 *int64, a, b0, b1 *int16, groups, stride int")
	c := []string{e.argument("c0"), e.argument("c1")}
	next, groups, stride := e.argument("a"), e.argument("groups"), e.argument("stride")
	left, run := e.register(), e.register()
	b := []string{e.register(), e.register()}
	rows := []string{e.register(), e.register(), e.register(), e.register()}
	vectors, x, sums, totals := consecutive(0, 2), consecutive(2, dotRows), consecutive(8, 2*dotRows), consecutive(16, 4)
	zero := func(registers []vector) {
		for _, v := range registers {
			e.op("VEOR", 1, v, v, v)
		}
	}

	e.repeat("group", groups, 1, func() {
		for _, row := range rows {
			e.emit("MOVD %s, %s", next, row)
			e.emit("ADD %s, %s", stride, next)
		}
		e.loadArgument("b0", b[0])
		e.loadArgument("b1", b[1])
		e.emit("MOVD %s, %s", stride, left)
		zero(totals)
		e.repeat("run", left, dotRunBytes, func() {
			zero(sums)
			e.emit("MOVD $%d, %s", dotRunBytes, run)
			e.emit("CMP %s, %s", run, left)
			e.emit("CSEL LT, %s, %s, %[2]s", left, run)
			e.repeat("step", run, vectorBytes, func() {
				for v, pointer := range b {
					e.emit("FMOVQ.P %d(%s), F%d", vectorBytes, pointer, vectors[v])
				}
				for i, pointer := range rows {
					e.emit("FMOVQ.P %d(%s), F%d", vectorBytes, pointer, x[i])
				}
				for half := range 2 {
					for i, sum := range sums {
						n, m := x[i%dotRows], vectors[i/dotRows]
						o, first := smlal.onHalf(half, 2, n)
						_, second := smlal.onHalf(half, 2, m)
						e.word(o.sized(2), m, n, sum, o.name, sum.arm(4), first, second)
					}
				}
			})
			for v := range b {
				s := sums[v*dotRows:]
				e.binary(addp, 4, s[1], s[0], s[0])
				e.binary(addp, 4, s[3], s[2], s[2])
				e.binary(addp, 4, s[2], s[0], s[0])
				for half, total := range totals[2*v:][:2] {
					o, source := saddw.onHalf(half, 4, s[0])
					e.word(o.sized(4), s[0], total, total, o.name, total.arm(8), total.arm(8), source)
				}
			}
		})
		for v, pointer := range c {
			e.store(pointer, totals[2*v:][:2]...)
			e.advance(pointer, 8*dotRows)
		}
	})
	e.end()
}
