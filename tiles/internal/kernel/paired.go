package kernel

import "github.com/pluqpar/pluqpar/tiles/internal/block"

// pairing is the routines of Winograd's inner product, which ../_asm/amd64/paired.go
// explains. It works on the same packed operands as Multiply, once they are corrected.
type pairing struct {
	multiplyPaired multiplyFunc
	correctA       func(a *byte, steps int, k *byte)
	correctB       func(b *byte, steps, panels, stride int, k *byte)
}

// WorthPairing reports whether MultiplyPaired exists, and repays the corrections on such a product.
func (k *Kernel) WorthPairing(rows, depth, cols int) bool {
	return k.multiplyPaired != nil && rows >= 2*MR && depth >= 24*k.Unit && cols > k.NR
}

// CorrectA follows the PackA of MR rows.
func (k *Kernel) CorrectA(a []byte, depth int) {
	for plane := range k.planes {
		k.correctA(&a[plane*planeBytesA], k.steps(depth), k.constants[block.Plus].address())
	}
}

// CorrectB follows the PackB of all of b.
func (k *Kernel) CorrectB(b Panels, depth, cols int) {
	for plane := range k.planes {
		k.correctB(&b.memory[plane*b.planeStride], k.steps(depth), k.panels(cols), b.stride, k.constants[block.Plus].address())
	}
}

// MultiplyPaired is Multiply for MR rows, and the depth that both operands were corrected for.
func (k *Kernel) MultiplyPaired(c []*byte, column int, a []byte, b Panels, depth, cols int, next Upcoming) {
	k.run(k.multiplyPaired, c, column, a, b, depth, cols, &next)
}
