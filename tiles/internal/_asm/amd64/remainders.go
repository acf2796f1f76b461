package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// remainders takes the product over the integers, by the Chinese remainder
// theorem: a plane is the operands modulo a small m, one of several whose
// product M is more than twice any sum. B comes times (M/m)⁻¹ mod m, so with S
// the planes' sums, the whole sum is Σ S·(M/m) − M·round(Σ S/m).
func (e *emitter) remainders(entry int) splitting {
	return splitting{
		name: fmt.Sprint("remainders", 8*entry), entry: entry,
		split: e.splitByModuli,
		join: func(sums reg.Register, c operand.Mem) {
			limbs := e.weighSums(sums, entry/2)
			if entry == 4 {
				e.addLimbs(limbs[1], limbs[0], c)
				return
			}
			for v := range 2 {
				e.addFourLimbs([4]vector{limbs[0][v], limbs[1][v], limbs[2][v], limbs[3][v]}, c.Offset(v*e.vectorBytes))
			}
		},
	}
}

// eachModulus gives body the fields of each kernel.smallModulus.
func (e *emitter) eachModulus(body func(field func(name string) operand.Mem)) {
	modulus, left := e.GP64(), e.GP64()
	e.LEAQ(e.constant("moduli"), modulus)
	e.MOVQ(e.constant("planes"), left)
	e.repeat("modulus", left, 1, func() {
		body(func(name string) operand.Mem {
			return operand.Mem{Symbol: operand.Symbol{Name: "smallModulus_" + name}, Base: modulus}
		})
		e.advance(modulus, 64)
	})
}

// splitByModuli weighs each entry's signed limbs of 16 bits, and takes the
// nearest multiple of m from that. Only 16 bits of the result matter.
func (e *emitter) splitByModuli(which int, sets [2][]vector, emit func(vector)) {
	for _, set := range sets {
		e.xor(e.constant("limbBias"), set[len(set)-1], set[len(set)-1]) // the top limb has its sign already
		if len(set) > 1 {
			e.xor(e.constant("limbMask"), set[0], set[0])
		}
	}
	weights, reciprocal, m, t := [2]vector{e.vector(4), e.vector(5)}, e.vector(6), e.vector(7), e.vector(8)
	e.eachModulus(func(field func(string) operand.Mem) {
		for half := range sets[0] {
			e.broadcast(4, field("weights").Offset(8*which+4*half), weights[half])
		}
		e.broadcast(4, field("reciprocal"), reciprocal)
		e.broadcast(4, field("m"), m)
		for i, set := range sets {
			x := e.vector(9 + i)
			e.VPMADDWD(weights[0], set[0], x)
			if len(set) > 1 {
				e.VPMADDWD(weights[1], set[1], t)
				e.VPADDD(t, x, x)
			}
			e.VCVTDQ2PS(x, t)
			e.VFMADD213PS(e.constant("integer"), reciprocal, t) // the quotient is in the last bits
			e.VPMULLW(m, t, t)
			e.VPSUBW(t, x, x)
		}
		e.zip(e.vector(9), e.vector(10))
		emit(e.vector(9))
	})
}

// weighSums returns, for two vectors of entries, doubles that are congruent to
// the sum when taken as limbs of 16 bits. Each is below 2⁵⁰.
func (e *emitter) weighSums(sums reg.Register, count int) (limbs [][2]vector) {
	for _, row := range e.newTile(count+1, 2, 1) {
		limbs = append(limbs, [2]vector{row[0][0], row[1][0]})
	}
	from, weight, turns := e.GP64(), e.spare(0), limbs[count]
	e.MOVQ(sums, from)
	e.eachModulus(func(field func(string) operand.Mem) {
		e.PREFETCHT0(at(from, 128))
		for v := range 2 {
			e.VCVTDQ2PD(at(from, v*e.vectorBytes/2), e.spare(1+v))
		}
		for l, limb := range limbs {
			factor := field("limbs").Offset(8 * l)
			if l == count {
				factor = field("inverse")
			}
			e.broadcast(8, factor, weight)
			for v, sum := range limb {
				e.VFMADD231PD(e.spare(1+v), weight, sum)
			}
		}
		e.advance(from, planeSumBytes)
	})
	for v, turn := range turns {
		e.VADDPD(e.constant("rounder"), turn, turn)
		e.VSUBPD(e.constant("rounder"), turn, turn)
		for l, limb := range limbs[:count] {
			e.VFNMADD231PD(e.constant("productLimbs").Offset(64*l), turn, limb[v])
		}
	}
	return limbs[:count]
}

// addFourLimbs adds their value to a vector of entries of 64 bits.
func (e *emitter) addFourLimbs(limbs [4]vector, c operand.Mem) {
	horner := func(x vector, rest ...vector) {
		for _, limb := range rest {
			e.VFMADD132PD(e.constant("radix"), limb, x)
		}
	}
	quotient, sign := e.spare(0), e.spare(1)
	e.move(limbs[3], quotient)
	horner(quotient, limbs[2], limbs[1], limbs[0])
	e.VMULPD(e.constant("reciprocal"), quotient, quotient)
	e.VADDPD(e.constant("rounder"), quotient, quotient)
	e.VSUBPD(e.constant("rounder"), quotient, quotient)
	for l, limb := range limbs {
		e.VFNMADD231PD(e.constant("primeLimbs").Offset(64*l), quotient, limb)
	}
	// The limbs now cancel to less than p. Only the last step rounds, which keeps the sign.
	x, low := limbs[3], limbs[0]
	horner(x, limbs[2], limbs[1])
	e.move(x, sign)
	horner(sign, low)
	e.VADDPD(e.constant("rounder"), x, x)
	e.VADDPD(e.constant("rounder"), low, low)
	e.VPSLLQ(operand.U8(16), x, x) // and out go the rounder's bits
	e.VPSUBQ(e.constant("rounder"), low, low)
	e.VPADDQ(low, x, x)

	// The sum is c − (−x mod p), plus p if that borrows.
	entry, t := limbs[1], limbs[2]
	e.xor(t, t, t)
	e.VPSUBQ(x, t, x)
	e.addPrimeIfGreater(sign, t, x, true)
	e.move(c, entry)
	e.xor(e.constant("signBit"), entry, entry)
	e.xor(e.constant("signBit"), x, x)
	e.VPSUBQ(x, entry, low)
	e.addPrimeIfGreater(x, entry, low, false)
	e.move(low, c)
}

// addPrimeIfGreater adds p to the lanes of 64 bits where x > y, as doubles or as integers.
func (e *emitter) addPrimeIfGreater(x, y, to vector, doubles bool) {
	const greater = 0x1e
	mask := op(e.spare(0))
	if e.wide() {
		mask = reg.K1
	}
	if doubles {
		e.VCMPPD(operand.U8(greater), y, x, mask)
	} else {
		e.VPCMPGTQ(y, x, mask)
	}
	if e.wide() {
		e.VPADDQ(e.constant("p"), to, mask, to)
		return
	}
	e.and(e.constant("p"), mask, mask)
	e.VPADDQ(mask, to, to)
}
