package kernel

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"unsafe"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

// No one residue is the worst for every modulus, so this bounds the planes themselves.
func TestConformanceOfRemainders(t *testing.T) {
	for _, p := range []uint64{1<<25 - 39, 1<<32 - 5, 1<<32 + 15, 1<<50 - 27, 1<<60 - 93, 1<<64 - 59} {
		for _, k := range All(modular.New(p)) {
			switch {
			case !strings.HasSuffix(k.Name, "remainders"):
			case k.entry == 4:
				checkRemainders[uint32](t, k, p)
			default:
				checkRemainders[uint64](t, k, p)
			}
		}
	}
}

func checkRemainders[T uint32 | uint64](t *testing.T, k *Kernel, p uint64) {
	t.Helper()
	const count = 256
	var s block.Scratch
	random, row := rand.New(rand.NewPCG(p, 1)), block.Take[T](&s, count)
	a, b, rows := block.Take[byte](&s, k.BytesA()), k.NewPanels(&s, count, k.NR), make([]*byte, 2*count)
	for i := range rows {
		rows[i] = Start(row[i*k.NR%count:])
	}
	for range 100 {
		for i := range row { // limbs near ±2¹⁵ make the largest quotients
			row[i] = T((0x7f00_7f00_7f00_7f00 + random.Uint64()&0x01ff_01ff_01ff_01ff) % p)
		}
		k.PackA(a, rows[:1], 0, count)
		k.PackB(b, rows[:count/k.NR], 0, k.NR, block.Minus)
		for plane := 1; plane < k.planes; plane++ { // the first may overflow
			for _, start := range []*byte{&a[plane*planeBytesA], &b.memory[plane*b.planeStride]} {
				for _, r := range unsafe.Slice((*int16)(unsafe.Pointer(start)), count) {
					if int64(r)*int64(r)*int64(k.MaxDepth) > math.MaxInt32 {
						t.Fatalf("p=%d, %s: %d in plane %d overflows at depth %d", p, k.Name, r, plane, k.MaxDepth)
					}
				}
			}
		}
	}
}
