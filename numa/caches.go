package numa

import (
	"cmp"
	"sync"

	"github.com/klauspost/cpuid/v2"
)

// CacheSizes holds the size in bytes of each data cache that one core reads through.
// L3 is the size of the whole cache, which several cores share.
type CacheSizes struct{ L1, L2, L3 int }

// Hypervisors report sizes that no processor has, so every size is held between these bounds.
var (
	smallestCaches = CacheSizes{L1: 16 << 10, L2: 128 << 10, L3: 1 << 20}
	defaultCaches  = CacheSizes{L1: 32 << 10, L2: 512 << 10, L3: 8 << 20}
	largestCaches  = CacheSizes{L1: 256 << 10, L2: 16 << 20, L3: 512 << 20}
)

// Caches returns this machine's cache sizes, with 0 < L1 ≤ L2 ≤ L3. Each comes from the
// processor, failing that from sysfs, and failing that is a modest default.
func Caches() CacheSizes {
	return machineCaches()
}

var machineCaches = sync.OnceValue(func() CacheSizes {
	reported := cpuid.CPU.Cache
	return chooseCaches(CacheSizes{L1: reported.L1D, L2: reported.L2, L3: reported.L3}, systemCaches())
})

// chooseCaches merges two reports, in which a size ≤ 0 is unknown.
func chooseCaches(processor, system CacheSizes) CacheSizes {
	choose := func(level func(CacheSizes) int, below int) int {
		size := cmp.Or(max(level(processor), 0), max(level(system), 0), level(defaultCaches))
		return min(max(size, level(smallestCaches), below), level(largestCaches))
	}
	var sizes CacheSizes
	sizes.L1 = choose(func(c CacheSizes) int { return c.L1 }, 0)
	sizes.L2 = choose(func(c CacheSizes) int { return c.L2 }, sizes.L1)
	sizes.L3 = choose(func(c CacheSizes) int { return c.L3 }, sizes.L2)
	return sizes
}
