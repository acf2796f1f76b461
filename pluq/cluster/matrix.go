package cluster

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// A Matrix is one process's share of a matrix. Slab k is the SlabHeight rows from
// k·SlabHeight on, or as many as are left, and process k mod Size holds it.
type Matrix struct {
	Field                  tiles.Field
	Rows, Cols, SlabHeight int // the same on every process

	// RightHandSides says how many of the columns, at the right, are the B of
	// [Elimination.Solve]. [Matrix.Augment] sets it.
	RightHandSides int

	Slabs []*tiles.Matrix // those of this process, from the top
}

// SlabHeight returns a good SlabHeight: enough for products at full speed, unless a
// process would then have too few slabs for an even load. Rows may be negative if unknown.
func SlabHeight(field tiles.Field, rows, cols, processes int) int {
	const leastBytes, mostBytes, leastSlabs = 256 << 10, 512 << 20, 4
	fast := int64(512)
	if field.Bits() == 1 {
		fast = 2048
	}
	row := int64(cols)*int64(field.Bits())/8 + 8
	height := min(max(fast, leastBytes/row), mostBytes/row)
	if slabs := int64(leastSlabs * max(processes, 1)); rows >= 0 {
		height = min(height, int64(rows)/slabs)
	} else { // it may be square, or far taller
		height = min(height, max(int64(cols)/slabs, leastBytes/row))
	}
	if height > 64 {
		height &^= 63 // the columns that are left then start on a cache line
	}
	return int(max(height, 1))
}

// Own yields the first row and the height of each slab that this process holds.
// It does not look at Slabs, and so tells how to fill them.
func (a *Matrix) Own(g Group) iter.Seq2[int, int] {
	return func(yield func(top, height int) bool) {
		for k := g.Index(); k < a.count(); k += g.Size() {
			if !yield(k*a.SlabHeight, a.heightOf(k)) {
				return
			}
		}
	}
}

// count returns the number of slabs in all.
func (a *Matrix) count() int {
	if a.Rows < 1 || a.SlabHeight < 1 {
		return 0
	}
	return (a.Rows-1)/a.SlabHeight + 1
}

func (a *Matrix) heightOf(k int) int { return min(a.SlabHeight, a.Rows-k*a.SlabHeight) }

// check makes sure that the slabs are as described, and that the processes mean the same matrix.
func (a *Matrix) check(ctx context.Context, g Group) error {
	if _, err := tiles.MatrixBytes(a.Field, a.Rows, a.Cols); err != nil {
		return err
	}
	if a.SlabHeight < 1 {
		return fmt.Errorf("the height of a slab must be at least 1, not %d", a.SlabHeight)
	}
	if a.RightHandSides < 0 || a.RightHandSides > a.Cols {
		return fmt.Errorf("%w: %d columns cannot hold %d right-hand sides", pluq.ErrShape, a.Cols, a.RightHandSides)
	}
	own := []uint64{a.Field.Modulus(), uint64(a.Rows), uint64(a.Cols), uint64(a.SlabHeight), uint64(a.RightHandSides)}
	agreed := slices.Clone(own)
	if err := broadcast(g, first).words(ctx, agreed); err != nil {
		return err
	}
	if !slices.Equal(own, agreed) {
		return fmt.Errorf("the modulus, rows, columns, slab height and right-hand sides are %d on process %d and %d on the first", own, g.Index(), agreed)
	}
	k := 0
	for top, height := range a.Own(g) {
		if k >= len(a.Slabs) || a.Slabs[k] == nil || a.Slabs[k].Field() != a.Field || a.Slabs[k].Rows() != height || a.Slabs[k].Cols() != a.Cols {
			return fmt.Errorf("process %d lacks the %d×%d slab over %v that starts at row %d", g.Index(), height, a.Cols, a.Field, top)
		}
		k++
	}
	if k < len(a.Slabs) {
		return fmt.Errorf("process %d has %d slabs, and its share is %d", g.Index(), len(a.Slabs), k)
	}
	return nil
}

// Transpose replaces A by Aᵀ. Meanwhile a process holds its share of both.
func (a *Matrix) Transpose(ctx context.Context, g Group) error {
	if err := a.check(ctx, g); err != nil {
		return err
	}
	t := Matrix{Field: a.Field, Rows: a.Cols, Cols: a.Rows, SlabHeight: SlabHeight(a.Field, a.Cols, a.Rows, g.Size())}
	for _, height := range t.Own(g) {
		slab, err := tiles.NewMatrix(t.Field, height, t.Cols)
		if err != nil {
			return err
		}
		t.Slabs = append(t.Slabs, slab)
	}
	c, size := courier{Group: g}, g.Size()
	for k := range a.count() {
		for j := range t.count() {
			err := c.move(ctx, k%size, j%size,
				func() *tiles.Matrix { return columns(a.Slabs[k/size], j*t.SlabHeight, t.heightOf(j)).Transpose() },
				func() *tiles.Matrix { return columns(t.Slabs[j/size], k*a.SlabHeight, a.heightOf(k)) })
			if err != nil {
				return err
			}
		}
	}
	*a = t
	return nil
}

// Augment replaces A by [A B], for [Elimination.Solve]. The first process gives
// all of B, which does not change, and the others give nil.
func (a *Matrix) Augment(ctx context.Context, g Group, b *tiles.Matrix) error {
	if err := a.check(ctx, g); err != nil {
		return err
	}
	sides := make([]uint64, 2)
	if g.Index() == first {
		if b == nil || b.Field() != a.Field {
			return fmt.Errorf("the first process has no B over %v", a.Field)
		}
		sides[0], sides[1] = uint64(b.Rows()), uint64(b.Cols())
	}
	if err := broadcast(g, first).words(ctx, sides); err != nil {
		return err
	}
	if sides[0] != uint64(a.Rows) || sides[1] > uint64(tiles.MaxSide-a.Cols) {
		return fmt.Errorf("%w: a %d×%d B cannot stand beside a %d×%d A", pluq.ErrShape, sides[0], sides[1], a.Rows, a.Cols)
	}
	extra := int(sides[1])
	for k, slab := range a.Slabs {
		wider, err := tiles.NewMatrix(a.Field, slab.Rows(), a.Cols+extra)
		if err != nil {
			return err
		}
		columns(wider, 0, a.Cols).CopyFrom(slab)
		a.Slabs[k] = wider
	}
	c, size := courier{Group: g}, g.Size()
	for k := range a.count() {
		err := c.move(ctx, first, k%size,
			func() *tiles.Matrix { return b.View(k*a.SlabHeight, 0, a.heightOf(k), extra) },
			func() *tiles.Matrix { return columns(a.Slabs[k/size], a.Cols, extra) })
		if err != nil {
			return err
		}
	}
	a.Cols += extra
	a.RightHandSides += extra
	return nil
}

func columns(m *tiles.Matrix, from, count int) *tiles.Matrix { return m.View(0, from, m.Rows(), count) }

func lastColumns(m *tiles.Matrix, count int) *tiles.Matrix { return columns(m, m.Cols()-count, count) }
