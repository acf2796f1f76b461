package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These equal the constants of package kernel. The conformance test fails if not.
const (
	sumStride     = 4*256 + 64
	planeSumBytes = mr * sumStride
)

// plane is pairs with nothing reduced: the product of small integers that all splittings share.
func (e *emitter) plane() family {
	f := e.pairs(2)
	f.name, f.entry, f.reduce = "plane", 4, nil
	return f
}

// splitting turns a product of wide residues into several planes of 16 bits.
type splitting struct {
	name  string
	entry int // bytes of a stored entry

	// split emits each plane in turn, of operand 0 for A or 1 for B. A lane of 32 bits
	// gets an entry of the first set and one of the second. A set is centred
	// residues in one vector, or in two that hold their low and high halves.
	split func(operand int, sets [2][]vector, emit func(plane vector))
	// join adds to two vectors' worth of entries at c what the planes' sums stand for.
	join func(sums reg.Register, c operand.Mem)
}

func (e *emitter) planes(s splitting) {
	s.name += e.set
	e.splitA(s)
	e.splitB(s)
	e.joinRow(s)
}

// loadSet fills the vectors from first on with as many entries as one has lanes of 32 bits.
func (e *emitter) loadSet(entry int, from operand.Mem, first int) (set []vector) {
	for v := range entry / 4 {
		x := e.vector(first + v)
		e.move(from.Offset(v*e.vectorBytes), x)
		e.applySign(entry, x)
		e.centre(entry, x)
		e.add(entry)(e.constant("bias"), x, x)
		set = append(set, x)
	}
	if entry == 8 {
		e.unzip(set[0], set[1])
	}
	return set
}

// unzip puts the even lanes of 32 bits, of x and then of y, in x, and the odd ones in y.
func (e *emitter) unzip(x, y vector) {
	t := e.spare(0)
	e.VSHUFPS(operand.U8(0b10_00_10_00), y, x, t)
	e.VSHUFPS(operand.U8(0b11_01_11_01), y, x, y)
	order := op(operand.U8(0b11_01_10_00)) // those work on each 128 bits by themselves
	if e.wide() {
		order = e.spare(1)
		e.move(e.constant("evensFirst"), order)
		e.VPERMQ(t, order, x)
		e.VPERMQ(y, order, y)
		return
	}
	e.VPERMQ(order, t, x)
	e.VPERMQ(order, y, y)
}

// zip leaves in x the low 16 bits of each lane of x and of y.
func (e *emitter) zip(x, y vector) {
	e.VPSLLD(operand.U8(16), y, y)
	if e.wide() {
		const firstWhereMask = 0xe4
		e.VPTERNLOGD(operand.U8(firstWhereMask), e.constant("lowHalf"), y, x)
	} else {
		e.VPBLENDW(operand.U8(0xaa), y, x, x)
	}
}

// planesFrom returns what stores planes apart bytes from each other.
func (e *emitter) planesFrom(start operand.Mem, apart op) func(vector) {
	to := e.GP64()
	e.LEAQ(start, to)
	return func(plane vector) {
		e.move(plane, at(to, 0))
		e.ADDQ(apart, to)
	}
}

func (e *emitter) splitA(s splitting) {
	e.begin(s.name+"SplitA", "dst *byte, rows **byte, count, offset, bytes int, k *byte")
	dst, rows := e.argument("dst"), e.argument("rows")
	e.constants = e.argument("k")
	read := e.vectorBytes / 4 * s.entry
	e.repeat("row", e.argument("count"), 1, func() {
		from, to := e.argument("offset"), e.GP64()
		e.ADDQ(at(rows, 0), from)
		e.MOVQ(dst, to)
		e.repeat("vector", e.argument("bytes"), 2*read, func() {
			sets := [2][]vector{e.loadSet(s.entry, at(from, 0), 0), e.loadSet(s.entry, at(from, read), 2)}
			for half := range sets[0] {
				e.unzip(sets[0][half], sets[1][half])
			}
			s.split(0, sets, e.planesFrom(at(to, 0), operand.I32(mr*rowStride)))
			e.advance(from, 2*read)
			e.advance(to, e.vectorBytes)
		})
		e.advance(rows, 8)
		e.advance(dst, rowStride)
	})
	e.end()
}

func (e *emitter) splitB(s splitting) {
	e.begin(s.name+"SplitB", "dst *byte, rows **byte, steps, offset, panels, stride, planeStride int, k *byte")
	dst, rows := e.argument("dst"), e.argument("rows")
	e.constants = e.argument("k")
	across, read := e.vectorBytes/16, e.vectorBytes/4*s.entry
	e.repeat("step", e.argument("steps"), 1, func() {
		column, to := e.argument("offset"), e.GP64()
		e.MOVQ(dst, to)
		e.repeat("panel", e.argument("panels"), 1, func() {
			left := e.GP64()
			e.MOVQ(operand.I32(across), left)
			e.repeat("vector", left, 1, func() {
				e.prefetchRows(rows, 2, column, read)
				var sets [2][]vector
				for i := range sets {
					source := e.GP64()
					e.MOVQ(at(rows, 8*i), source)
					sets[i] = e.loadSet(s.entry, indexed(source, column, 0), 2*i)
				}
				s.split(1, sets, e.planesFrom(at(to, 0), e.argument("planeStride")))
				e.advance(column, read)
				e.advance(to, e.vectorBytes)
			})
			e.advance(to, -across*e.vectorBytes)
			e.ADDQ(e.argument("stride"), to)
		})
		e.advance(rows, 16)
		e.advance(dst, across*e.vectorBytes)
	})
	e.end()
}

// joinRow also prefetches the same columns of the next row.
func (e *emitter) joinRow(s splitting) {
	e.begin(s.name+"Join", "c, next *byte, offset int, sums *byte, cols int, k *byte")
	c, next, offset, sums := e.argument("c"), e.argument("next"), e.argument("offset"), e.argument("sums")
	e.constants = e.argument("k")
	cols := e.vectorBytes / 4
	e.repeat("entries", e.argument("cols"), cols, func() {
		for line := 0; line < cols*s.entry; line += 64 {
			e.PREFETCHT1(indexed(next, offset, line))
		}
		s.join(sums, indexed(c, offset, 0))
		e.advance(offset, cols*s.entry)
		e.advance(sums, 4*cols)
	})
	e.end()
}

// addLimbs adds high·radix + low, which are doubles below 2⁵², to two vectors' worth of entries of 32 bits.
func (e *emitter) addLimbs(high, low [2]vector, c operand.Mem) {
	for v := range 2 {
		e.nearestRemainder(high[v])
		e.VFMADD231PD(e.constant("radix"), high[v], low[v])
		e.widen(4, 8, c.Offset(v*e.vectorBytes/2), e.spare(2))
		e.doubles().reduce(low[v:v+1], e.spare(2))
	}
	e.narrow(8, 4, low[:], c)
}

// karatsuba cuts a residue into two signed limbs. The planes are the low limbs,
// the high ones and their sums.
func (e *emitter) karatsuba() splitting {
	const limbBits = 12
	return splitting{
		name: "karatsuba", entry: 4,
		split: func(_ int, sets [2][]vector, emit func(vector)) {
			low, high := sets[0][0], e.vector(4)
			e.VPSRAD(operand.U8(limbBits), low, high)
			e.VPSRAD(operand.U8(limbBits), sets[1][0], e.vector(5))
			e.zip(high, e.vector(5))
			e.zip(low, sets[1][0])
			e.and(e.constant("limbMask"), low, low)
			e.VPSUBW(e.constant("limbBias"), low, low)
			emit(low)
			emit(high)
			e.VPADDW(low, high, low)
			emit(low)
		},
		join: func(sums reg.Register, c operand.Mem) {
			low, high := [2]vector{e.vector(0), e.vector(1)}, [2]vector{e.vector(2), e.vector(3)}
			for v := range 2 {
				from, middle, top := at(sums, v*e.vectorBytes/2), high[v], e.vector(4)
				half := middle.AsX()
				if e.wide() {
					half = middle.AsY()
				}
				// The last plane may have wrapped around, but the difference has not.
				e.VMOVUPS(from.Offset(2*planeSumBytes), half)
				e.VPSUBD(from, half, half)
				e.VPSUBD(from.Offset(planeSumBytes), half, half)
				e.VCVTDQ2PD(half, middle)
				e.VCVTDQ2PD(from, low[v])
				e.VCVTDQ2PD(from.Offset(planeSumBytes), top)
				e.VFMADD231PD(e.constant("radix"), top, middle)
			}
			e.addLimbs(high, low, c)
		},
	}
}
