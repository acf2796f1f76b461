package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build" //nolint:revive // instructions then read as assembly
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// transpose does its six rounds of exchanges in two passes, each with eight
// lines in registers at a time.
func (t target) transpose() {
	t.function("transpose", "func(tile *uint64)")
	Doc("transpose" + t.name + " transposes the eight 64×64 squares of a tile.")
	tile := argument("tile")
	t.threeRounds(tile, 8, 1)
	t.threeRounds(tile, 1, 8)
	leave()
}

// threeRounds exchanges bits between lines 4, 2 and 1 times apart. One group of
// eight starts step lines after another.
func (t target) threeRounds(tile reg.Register, apart, step int) {
	masks := map[int]reg.VecVirtual{}
	for half := 4; half > 0; half /= 2 {
		low := GP64() // runs of half·apart ones and zeros
		MOVQ(operand.U64(^uint64(0)/(1<<(half*apart)+1)), low)
		masks[half] = t.broadcast(low)
	}
	group, count := GP64(), GP64()
	MOVQ(tile, group)
	MOVQ(operand.U32(8), count)
	repeat(fmt.Sprint("apart", apart), count, func() {
		for part := 0; part < lineBytes; part += t.bytes {
			var v [8]reg.VecVirtual
			for i := range v {
				v[i] = t.vector()
				t.move(at(group, i*apart*lineBytes+part), v[i])
			}
			for half := 4; half > 0; half /= 2 {
				for i := range v {
					if i&half == 0 {
						t.exchange(v[i], v[i+half], masks[half], half*apart)
					}
				}
			}
			for i := range v {
				t.move(v[i], at(group, i*apart*lineBytes+part))
			}
		}
		ADDQ(operand.U32(step*lineBytes), group)
	})
}

// exchange swaps the high runs of bits in top with the low runs in bottom.
func (t target) exchange(top, bottom, low reg.VecVirtual, run int) {
	const firstIfThird, secondIfThird = 0xe4, 0xd8 // truth tables, with the destination first
	down, up := t.vector(), t.vector()
	VPSRLQ(operand.U8(run), top, down)
	switch {
	case t.bytes == 64:
		VPSLLQ(operand.U8(run), bottom, up)
		VPTERNLOGQ(operand.U8(firstIfThird), low, up, top)
		VPTERNLOGQ(operand.U8(secondIfThird), low, down, bottom)
	case run >= 16:
		high := map[int]operand.U8{16: 0xaa, 32: 0xcc}[run]
		VPSLLQ(operand.U8(run), bottom, up)
		VPBLENDW(high, up, top, top)
		VPBLENDW(high, bottom, down, bottom)
	default:
		VPXOR(bottom, down, down)
		VPAND(low, down, down)
		VPXOR(down, bottom, bottom)
		VPSLLQ(operand.U8(run), down, up)
		VPXOR(up, top, top)
	}
}

// toColumns is written for AVX2 only, and AVX-512 shares it. It takes two words of four lines at a time.
func toColumns() {
	target{"AVX2", 32}.function("toColumns", "func(columns *uint64, stride int, lines *uint64, groups int)")
	Doc("toColumnsAVX2 is toColumnsGo, for at least one group of eight lines.")
	columns, stride, lines := argument("columns"), argument("stride"), argument("lines")
	SHLQ(operand.U8(3), stride)
	repeat("group", argument("groups"), func() {
		to := GP64()
		MOVQ(columns, to)
		for word := 0; word < 8; word += 2 {
			for top := 0; top < 8; top += 4 {
				pairs, even, odd := [2]reg.VecVirtual{YMM(), YMM()}, YMM(), YMM()
				for i, pair := range pairs { // two words of the rows i and i + 2
					VBROADCASTI128(at(lines, (top+i)*lineBytes+8*word), pair)
					VINSERTI128(operand.U8(1), at(lines, (top+i+2)*lineBytes+8*word), pair, pair)
				}
				VPUNPCKLQDQ(pairs[1], pairs[0], even)
				VPUNPCKHQDQ(pairs[1], pairs[0], odd)
				VMOVDQU(even, at(to, 8*top))
				VMOVDQU(odd, operand.Mem{Base: to, Index: stride, Scale: 1, Disp: 8 * top})
			}
			LEAQ(operand.Mem{Base: to, Index: stride, Scale: 2}, to)
		}
		ADDQ(operand.U8(lineBytes), columns)
		ADDQ(operand.U32(8*lineBytes), lines)
	})
	leave()
}
