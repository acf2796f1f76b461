package kernel

import (
	"github.com/pluqpar/pluqpar/tiles/internal/isa"
	"github.com/pluqpar/pluqpar/tiles/internal/modular"
)

// candidate is a row of the table of kernels.
type candidate struct {
	set      isa.Set
	extended bool   // the CPU has what the kernel needs beyond the set
	bits     int    // of a stored entry
	limit    uint64 // the largest modulus
	build    func(m modular.Modulus) *Kernel
}

// table lists the faster kernel first.
var table = append(vectorKernels(), portableKernels...)

func (c candidate) suits(m modular.Modulus) bool {
	return c.bits == m.Bits() && m.P <= c.limit && c.extended && c.set.Usable()
}

func (c candidate) instance(m modular.Modulus) *Kernel {
	k := c.build(m)
	k.Set, k.entry, k.planes = c.set, c.bits/8, max(k.planes, 1)
	k.MaxDepth = min(k.MaxDepth, rowBytes/k.stepA*k.Unit) / k.Unit * k.Unit
	if k.multiplyPaired != nil {
		k.Name += ", paired"
	}
	k.Rows = newRows(m, c.set)
	k.Scalars = newScalars(m)
	if c.set != isa.Portable {
		addSmallBlocks(k, m)
	}
	return k
}

// Best returns the fastest kernel for an odd prime, at or below a usable set.
func Best(m modular.Modulus, highest isa.Set) *Kernel {
	var deep *Kernel
	for _, c := range table {
		if c.set > highest || !c.suits(m) {
			continue
		}
		switch k := c.instance(m); {
		case k.LeastSide == 0 && deep == nil:
			return k
		case k.LeastSide == 0:
			deep.Shallow = k
			return deep
		case deep == nil:
			deep = k
		}
	}
	panic("kernel: the portable kernels cover every odd prime")
}

// All returns every kernel that this CPU can run for an odd prime. None has a Shallow.
func All(m modular.Modulus) (kernels []*Kernel) {
	for _, c := range table {
		if c.suits(m) {
			kernels = append(kernels, c.instance(m))
		}
	}
	return kernels
}

// depthWithin returns how many products fit in a sum, along with an entry of C.
func depthWithin(largestSum, largestProduct, p uint64) int {
	return int(min((largestSum-p)/largestProduct, rowBytes))
}
