package kernel

import (
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

const (
	// PlaneColumns is how many columns a kernel with planes takes at a time.
	PlaneColumns = 256

	mostPlanes    = 12
	planeBytesA   = MR * rowStride
	sumStride     = 4*PlaneColumns + 64 // from one row of a plane's sums to the next
	planeSumBytes = MR * sumStride
)

type (
	splitBFunc = func(dst *byte, rows **byte, steps, offset, panels, stride, planeStride int, k *byte)
	joinFunc   = func(c, next *byte, offset int, sums *byte, cols int, k *byte)
)

// splitting is what a kernel has that cuts its operands into planes: independent
// products of small integers. It stores their sums after the packed A, and then joins them.
type splitting struct {
	planes int
	splitB splitBFunc
	join   joinFunc
}

// Planes returns the number of products that the kernel takes for each one mod p.
func (k *Kernel) Planes() int { return k.planes }

func (k *Kernel) overPlanes(multiply multiplyFunc, c []*byte, column int, a []byte, b Panels, depth, cols int, next *Upcoming) {
	constants, sums := k.constants[block.Plus].address(), a[k.planes*planeBytesA:]
	nextOffset, lastOffset := next.Column*k.entry, (next.Column+depth)*k.entry
	following := c
	if len(c) == MR { // a single row has no table to look ahead in
		following = c[MR : 2*MR]
	}
	for first := 0; first < cols; first += PlaneColumns {
		panels, part := k.panels(min(PlaneColumns, cols-first)), k.From(b, 0, first)
		for plane := range k.planes {
			multiply((**byte)(unsafe.Pointer(&sums[plane*planeSumBytes])), 0, &a[plane*planeBytesA], &part.memory[plane*b.planeStride],
				k.steps(depth), panels, b.stride, unsafe.SliceData(next.Rows), nextOffset, 64, constants)
			nextOffset = min(nextOffset+panels*64, lastOffset)
		}
		for i, row := range c {
			k.join(row, following[i], (column+first)*k.entry, &sums[i*sumStride], panels*k.NR, constants)
		}
	}
}
