package kernel

const (
	// MaxLimb is the largest magnitude of an operand of Dots: 496 products then fit 32 bits.
	MaxLimb = 2080
	// DotUnit divides the length of a row.
	DotUnit = 16
	// DotRows is how many rows are taken at a time. Up to DotRows − 1 are read past the last.
	DotRows = 4
)

// Dots sets c[j·m + i] to the dot product of row i of a with row j of b, where a
// has m rows. A row is depth > 0 entries, and the next one follows it.
func Dots(c []int64, a, b []int16, depth int, vector bool) {
	m, n := len(a)/depth, len(b)/depth
	c = c[:m*n]
	if !vector {
		portableDots(c, a, b, depth)
		return
	}
	const bandBytes = 16 << 10 // of a, which stay in the L1 cache while b passes by
	band := max(1, bandBytes/(2*depth*DotRows)) * DotRows
	for i := 0; i < m; i += band {
		rows := min(band, m-i)
		whole := rows &^ (DotRows - 1)
		for j0 := 0; j0 < n; j0 += 2 {
			j1 := min(j0+1, n-1)
			b0, b1 := &b[j0*depth], &b[j1*depth]
			if whole > 0 {
				vectorDots(&c[j0*m+i], &c[j1*m+i], &a[i*depth], b0, b1, whole/DotRows, 2*depth)
			}
			if whole < rows {
				var last [2][DotRows]int64
				vectorDots(&last[0][0], &last[1][0], &a[(i+whole)*depth], b0, b1, 1, 2*depth)
				copy(c[j0*m+i+whole:], last[0][:rows-whole])
				copy(c[j1*m+i+whole:], last[1][:rows-whole])
			}
		}
	}
}

// portableDots takes two rows of b with one multiplication, each in half a word.
func portableDots(c []int64, a, b []int16, depth int) {
	const run = 496
	m, n := len(a)/depth, len(b)/depth
	clear(c)
	var room [run]int64
	for j0 := 0; j0 < n; j0 += 2 {
		j1 := min(j0+1, n-1)
		for from := 0; from < depth; from += run {
			both := room[:min(run, depth-from)]
			for k := range both {
				both[k] = int64(b[j0*depth+from+k]) + int64(b[j1*depth+from+k])<<32
			}
			for i := range m {
				row, sum := a[i*depth+from:][:len(both)], int64(0)
				for k := 0; k < len(both)-3; k += 4 {
					sum += int64(row[k])*both[k] + int64(row[k+1])*both[k+1] + int64(row[k+2])*both[k+2] + int64(row[k+3])*both[k+3]
				}
				low := int64(int32(sum))
				c[j0*m+i] += low
				if j1 != j0 {
					c[j1*m+i] += (sum - low) >> 32
				}
			}
		}
	}
}
