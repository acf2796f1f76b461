package check

import "encoding/binary"

const (
	// A band of packed bits is read at a time. Its rows share the cost of the tables.
	bandRows, bandCols = 256, 4096
	// leastPackedSide repays them.
	leastPackedSide = 16
	// rowsPerStep makes a loop's shortest range a whole band.
	rowsPerStep = 8
)

// sums holds, for each four columns of a word, the sums of every subset of their entries
// in the vectors. The 65 rounds of p = 2 take two words.
type sums [16][16][2]uint64

// addBits adds d·x to y at p = 2, where taking the entries one by one would cost more than the elimination.
func (d Dense) addBits(loop Loop, y, x vectors) error {
	return loop((d.Rows()-1)/rowsPerStep+1, func(from, to int) {
		var packed []byte
		var s sums
		for top, end := from*rowsPerStep, min(to*rowsPerStep, d.Rows()); top < end; top += bandRows {
			height := min(bandRows, end-top)
			left, _ := d.extent(top)
			_, right := d.extent(top + height - 1)
			for ; left < right; left += bandCols {
				part := d.View(top, left, height, min(bandCols, right-left))
				packed = part.AppendPacked(packed[:0])
				for j, stride := 0, part.PackedRowBytes(); j < part.Cols(); j += 64 {
					s.fill(x, left+j)
					for i := top; i < top+height; i++ {
						low, high := s.of(binary.NativeEndian.Uint64(packed[(i-top)*stride+j/8:]) & d.counted(i, left+j))
						y[0][i] ^= low
						y[1][i] ^= high
					}
				}
			}
		}
	})
}

// counted marks the entries of row i that count, among the 64 from column first on.
func (d Dense) counted(i, first int) uint64 {
	from, to := d.extent(i)
	return ^uint64(0) << max(from-first, 0) &^ (^uint64(0) << max(to-first, 0))
}

// fill takes the 64 columns from first on. No row has a one beyond the last column.
func (s *sums) fill(x vectors, first int) {
	for j := range min(64, len(x[0])-first) {
		table, filled, low, high := &s[j/4], 1<<(j%4), x[0][first+j], x[1][first+j]
		for subset, sum := range table[:filled] {
			table[filled+subset] = [2]uint64{sum[0] ^ low, sum[1] ^ high}
		}
	}
}

func (s *sums) of(word uint64) (low, high uint64) {
	for k := 0; k < len(s); k, word = k+4, word>>16 {
		t := (*[4][16][2]uint64)(s[k:])
		a, b, c, d := &t[0][word&15], &t[1][word>>4&15], &t[2][word>>8&15], &t[3][word>>12&15]
		low, high = low^a[0]^b[0]^c[0]^d[0], high^a[1]^b[1]^c[1]^d[1]
	}
	return low, high
}
