package words

import (
	"encoding/binary"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/kernel"
)

// chunk is how many bytes the scans below test at a time.
const chunk = 64

// zeroChunk reads through byte arrays, which need no alignment.
func zeroChunk(at unsafe.Pointer) bool {
	c, le := (*[chunk]byte)(at), binary.LittleEndian
	return le.Uint64(c[0:])|le.Uint64(c[8:])|le.Uint64(c[16:])|le.Uint64(c[24:])|
		le.Uint64(c[32:])|le.Uint64(c[40:])|le.Uint64(c[48:])|le.Uint64(c[56:]) == 0
}

// leadingZeros returns the index of the first nonzero entry, or len(v).
func leadingZeros[T entry](v []T) int {
	n, step := 0, chunk/sizeOf[T]()
	for n+step <= len(v) && zeroChunk(unsafe.Pointer(&v[n])) {
		n += step
	}
	if n >= step && n+step > len(v) && zeroChunk(unsafe.Pointer(&v[len(v)-step])) {
		return len(v)
	}
	for n < len(v) && v[n] == 0 {
		n++
	}
	return n
}

// usedLength returns the length of v without its trailing zeros.
func usedLength[T entry](v []T) int {
	n, step := len(v), chunk/sizeOf[T]()
	if n == 0 || v[n-1] != 0 {
		return n
	}
	for n >= step && zeroChunk(unsafe.Pointer(&v[n-step])) {
		n -= step
	}
	if n < step && step <= len(v) && zeroChunk(unsafe.Pointer(&v[0])) {
		return 0
	}
	for n > 0 && v[n-1] == 0 {
		n--
	}
	return n
}

func isZero[T entry](v []T) bool { return v[len(v)-1] == 0 && leadingZeros(v) == len(v) }

// scanAhead is how many rows a scan prefetches ahead. They lie too far apart for the CPU to foresee.
const scanAhead = 8

// prefetchRow passes over a row that b lacks.
func prefetchRow[T entry](b *block.Block, i int) {
	if uint(i) < uint(len(b.Rows)) {
		kernel.Prefetch(kernel.Start(row[T](b, i)), b.Cols*sizeOf[T]())
	}
}

// nonzeroRun returns the next rows of b, from start on, that are worth
// multiplying: they end before gap zero rows, or with the last nonzero one.
// The factors of a rank-deficient matrix are staircases with many such gaps.
func nonzeroRun[T entry](b block.Block, start, gap int) (first, end int) {
	first = start
	for first < len(b.Rows) && isZero(row[T](&b, first)) {
		prefetchRow[T](&b, first+scanAhead)
		first++
	}
	if first == len(b.Rows) {
		return first, first
	}
	// Looking from the far end of each gap that might be, a dense block shows one row in every gap.
	for end = first + 1; ; {
		probe := min(end+gap, len(b.Rows))
		for probe > end && isZero(row[T](&b, probe-1)) {
			probe--
			prefetchRow[T](&b, probe-scanAhead)
		}
		if probe == end {
			return first, end
		}
		end = probe
	}
}

// nonzeroColumns returns a range, within count columns from first, outside which the rows are zero.
func nonzeroColumns[T entry](rows []*byte, first, count int) (from, to int) {
	const near = 8 // skipping fewer entries is not worth looking further
	from = count
	for i := len(rows) - 1; i >= 0; i-- {
		v := entries[T](rows[i], first, count)
		if from = leadingZeros(v[:from]); from < count {
			to += usedLength(v[to:])
		}
		if from < near && count-to < near && from < to {
			return 0, count
		}
	}
	return from, to
}
