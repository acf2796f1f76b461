package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These equal the constants of package kernel. The conformance test fails if not.
const (
	limbPlanes    = 5
	planeSumBytes = 8 * mr * 64
)

// interpolateRow adds to a row of C the weighted sum of the planes, with one
// Montgomery reduction. It is scalar, since no vector multiplies 64 bits by 64.
// The sums of a panel's width columns lie together, and then skip bytes follow.
func (e *emitter) interpolateRow() {
	e.begin("interpolate", "c, next *byte, offset int, sums *byte, panels, width, skip int, k *byte")
	c, next, offset := e.argument("c"), e.argument("next"), e.argument("offset")
	sums, panels := e.argument("sums"), e.argument("panels")
	e.constants = e.argument("k")
	e.repeat("panel", panels, 1, func() {
		e.repeat("entry", e.argument("width"), 1, func() {
			e.PREFETCHT1(indexed(next, offset, 0))
			high, low, entry := e.GP64(), e.GP64(), e.GP64()
			e.MOVQ(e.constant("startHigh"), high)
			e.MOVQ(e.constant("startLow"), low)
			for plane := range limbPlanes {
				e.VCVTTSD2SIQ(at(sums, plane*planeSumBytes), reg.RAX)
				e.IMULQ(e.constant("weights").Offset(8 * plane))
				e.ADDQ(reg.RAX, low)
				e.ADCQ(reg.RDX, high)
			}
			e.MOVQ(e.constant("inverse"), reg.RAX)
			e.IMULQ(low, reg.RAX)
			e.MULQ(e.constant("p"))
			e.subtractResidue(high, reg.RDX) // the negative of the result
			e.MOVQ(indexed(c, offset, 0), entry)
			e.subtractResidue(reg.RDX, entry)
			e.MOVQ(entry, indexed(c, offset, 0))
			e.advance(offset, 8)
			e.advance(sums, 8)
		})
		e.ADDQ(e.argument("skip"), sums)
	})
	e.end()
}

// subtractResidue does not branch, since the borrow is a coin toss.
func (e *emitter) subtractResidue(x, from operand.Op) {
	e.SUBQ(x, from)
	e.SBBQ(reg.RAX, reg.RAX)
	e.ANDQ(e.constant("p"), reg.RAX)
	e.ADDQ(reg.RAX, from)
}
