package words

import (
	"encoding/binary"
	"unsafe"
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
