package gf2

import "github.com/pluqpar/pluqpar/tiles/internal/block"

// slot returns where bit j of consecutive lines lies among the words of their
// transposed tiles. Bit i of that word is from row i.
func slot(j int) int { return j&^(lineBits-1) | int(slotsOfTile[j&(lineBits-1)]) }

var slotsOfTile = func() (slots [lineBits]uint16) {
	for j := range slots {
		slots[j] = uint16(j%wordBits*lineWords + j/wordBits)
	}
	return slots
}()

// loadColumns sets a tile to the transposed strip, which is at most a band high
// and starts at bit at of its lines. It reports whether any entry is nonzero.
func (k *kernel) loadColumns(t *tile, strip block.Block, at int) bool {
	clear(t[len(strip.Rows):])
	nonzero := k.load(t[:], strip, at)
	if nonzero {
		k.transpose(t)
	}
	return nonzero
}

// storeColumns overwrites such a strip. Its column at slot w is source[route[w]].
func (k *kernel) storeColumns(strip block.Block, source []uint64, route []uint32, buffer *tile) {
	from := (*[lineBits]uint32)(route)
	for i := range buffer {
		l, f := &buffer[i], (*[lineWords]uint32)(from[i*lineWords:])
		l[0], l[1], l[2], l[3] = source[f[0]], source[f[1]], source[f[2]], source[f[3]]
		l[4], l[5], l[6], l[7] = source[f[4]], source[f[5]], source[f[6]], source[f[7]]
	}
	k.transpose(buffer)
	k.store(strip, buffer[:])
}

// stripCount returns how many strips lie between the first and the last word of b.
func stripCount(b block.Block) int { return block.CeilDiv(b.Col%wordBits+b.Cols, lineBits) }

// stripOf returns one of those strips.
func stripOf(b block.Block, t int) block.Block {
	j := max(0, t*lineBits-b.Col%wordBits)
	return columns(b, j, cut(b, j, lineBits))
}
