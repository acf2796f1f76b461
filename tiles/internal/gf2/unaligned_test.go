package gf2

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
)

func TestStorageOnUnalignedViews(t *testing.T) {
	rng, st := rand.New(rand.NewPCG(1, 1)), NewStorage()
	try := func(view func(m, n int) sample, col, n int) {
		m := 1 + rng.IntN(70)
		dst, src, tall := newSample(rng, m, n, col), view(m, n), view(n, m)
		from := func(i, j int) uint64 { return st.At(src.Block, i, j) }
		dst.check(t, "Copy", from, func() { st.Copy(dst.Block, src.Block) })
		dst.check(t, "Transpose", func(i, j int) uint64 { return st.At(tall.Block, j, i) },
			func() { st.Transpose(dst.Block, tall.Block) })
		tall.check(t, "Transpose", func(i, j int) uint64 { return from(j, i) },
			func() { st.Transpose(tall.Block, src.Block) })
		dst.check(t, "ReadRow and WriteRow", from, func() {
			for i, row := range entries(src.Block) {
				row[0] += 2
				st.WriteRow(dst.Block, i, 0, row)
			}
		})
		dst.check(t, "Clear", func(int, int) uint64 { return 0 }, func() { st.Clear(dst.Block) })
		for _, j := range []int{0, n / 2, n - 1} {
			before := st.IsZero(dst.Block)
			if st.Set(dst.Block, m-1, j, 1); !before || st.IsZero(dst.Block) {
				t.Fatalf("IsZero is wrong at column %d of %d from %d", j, n, col)
			}
			st.Set(dst.Block, m-1, j, 0)
		}
	}
	eachPlacement(rng, try)
	try(func(m, n int) sample { return newSample(rng, m, n, 7) }, 30, runWords*wordBits+100)
}

func TestConformanceOfProductsOnUnalignedViews(t *testing.T) {
	eachKernel(t, func(t *testing.T, k block.Arithmetic, rng *rand.Rand) {
		var s block.Scratch
		multiply := func(c, a, b sample) {
			c.check(t, "MulAdd", plusProduct(c.Block, a.Block, b.Block),
				func() { k.MulAdd(&s, c.Block, a.Block, b.Block, block.Minus) })
		}
		eachPlacement(rng, func(view func(m, n int) sample, col, n int) {
			m, depth := 1+rng.IntN(70), 1+rng.IntN(140)
			c, x := newSample(rng, m, n, col), view(m, n)
			multiply(c, view(m, depth), view(depth, n))
			thin := 1 + rng.IntN(thinRows)
			multiply(newSample(rng, thin, n, col), view(thin, depth), view(depth, n))
			c.check(t, "Add", func(i, j int) uint64 { return storage{}.At(c.Block, i, j) ^ storage{}.At(x.Block, i, j) },
				func() { k.Add(&s, c.Block, x.Block, c.Block, block.Plus) })
		})
		for depth := 1; depth <= wordBits; depth++ { // every number of tables
			multiply(newSample(rng, 5, 300, 3), newSample(rng, 5, depth, 60), newSample(rng, depth, 300, 3))
		}
		multiply(newSample(rng, rowBlock+1, 9, 60), newSample(rng, rowBlock+1, 7, 1), newSample(rng, 7, 9, 0))
		multiply(newSample(rng, 3, 9, 60), newSample(rng, 3, depthBlock+1, 1), newSample(rng, depthBlock+1, 9, 0))
	})
}

func TestConformanceOfGatherOnUnalignedViews(t *testing.T) {
	eachKernel(t, func(t *testing.T, k block.Arithmetic, rng *rand.Rand) {
		var s block.Scratch
		eachPlacement(rng, func(_ func(m, n int) sample, col, n int) {
			n += rng.IntN(2) * 2 * lineBits
			b := newSample(rng, max(1, rng.IntN(100)-20), n, col) // often a single row
			order := randomOrder(rng, n)
			kept := n
			switch rng.IntN(4) {
			case 0: // some columns are left out
				kept = 1 + rng.IntN(n)
			case 1: // a run is left out, with all after the next
				from := rng.IntN(n)
				gap := rng.IntN(n - from)
				slices.Sort(order)
				order, kept = slices.Concat(order[:from], order[from+gap:], order[from:from+gap]), from+1+rng.IntN(n-from-gap)
			case 2: // both ends stay in place
				from := rng.IntN(n)
				slices.Sort(order)
				slices.Reverse(order[from : from+rng.IntN(n-from)])
			}
			for _, j := range order[kept:] {
				storage{}.Clear(columns(b.Block, int(j), 1))
			}
			b.check(t, "Gather", func(i, j int) uint64 { return storage{}.At(b.Block, i, int(order[j])) },
				func() { k.Gather(order[:kept]).Apply(&s, b.Block) })
		})
	})
}

func TestConformanceOfInvertOnUnalignedViews(t *testing.T) {
	eachKernel(t, func(t *testing.T, k block.Arithmetic, rng *rand.Rand) {
		var s block.Scratch
		for _, n := range []int{1, 63, 130, diagonal} {
			for _, upper := range []bool{false, true} {
				square, dst := newSample(rng, n, n, rng.IntN(64)), newSample(rng, n, n, rng.IntN(64))
				k.Invert(&s, dst.Block, square.Block, block.Triangle{Upper: upper, Unit: true})
				for i := range n {
					if upper {
						storage{}.Clear(square.View(i, 0, 1, i+1))
					} else {
						storage{}.Clear(square.View(i, i, 1, n-i))
					}
					storage{}.Set(square.Block, i, i, 1)
				}
				square.check(t, "Invert", func(i, j int) uint64 { return 1 >> min(i^j, 1) }, func() {
					if upper {
						k.MulAdd(&s, square.Block, square.Block, dst.Block, block.Plus)
					} else {
						k.MulAdd(&s, square.Block, dst.Block, square.Block, block.Plus)
					}
				})
			}
		}
	})
}

func TestConformanceOfPanelOnUnalignedViews(t *testing.T) {
	eachKernel(t, func(t *testing.T, k block.Arithmetic, rng *rand.Rand) {
		var s block.Scratch
		eachPlacement(rng, func(_ func(m, n int) sample, col, n int) {
			m := 1 + rng.IntN(80)
			b := newSample(rng, m, n, col)
			for i := range m {
				storage{}.Clear(b.View(i, 0, 1, 1+rng.IntN(n)))
			}
			defer s.Release(s.Mark())
			p, want := k.Panel(&s, b.Block, b.Cols), entries(b.Block)
			var order []int32
			taken := make([]bool, n)
			for i, row := range want {
				j := 0
				for j < n && (taken[j] || row[j] == 0) {
					j++
				}
				if got := p.RowLead(i); got != j {
					t.Fatalf("row %d leads at %d, want %d", i, got, j)
				}
				if j == n {
					continue
				}
				if got := p.ColumnLead(j, m); got != i {
					t.Fatalf("column %d leads at %d, want %d", j, got, i)
				}
				p.Eliminate(i, j)
				taken[j], order = true, append(order, int32(j))
				for _, below := range want[i+1:] {
					for c := j + 1; below[j] != 0 && c < n; c++ {
						if !taken[c] {
							below[c] ^= row[c]
						}
					}
				}
			}
			for j := range n {
				if !taken[j] {
					order = append(order, int32(j))
				}
			}
			b.check(t, "Finish", func(i, j int) uint64 { return want[i][order[j]] }, func() { p.Finish(order) })
		})
	})
}
