package main

import (
	"context"
	"errors"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/tiles"
)

// unset marks a size or rank whose flag was not given.
const unset = -1

// recipeFlags are the flags that describe a random matrix.
type recipeFlags struct {
	size, rows, cols, rank int
	seed                   uint64
}

// A recipe fixes one of the paper's random L·E·U matrices.
type recipe struct {
	shape
	rank int
	seed uint64
}

func declareRecipe(command *cobra.Command) *recipeFlags {
	f := &recipeFlags{size: unset, rows: unset, cols: unset, rank: unset, seed: 1}
	set := command.Flags()
	set.Var(count(&f.size, "N", 0, tiles.MaxSide), "size", "the number of rows and of columns")
	set.Var(count(&f.rows, "M", 0, tiles.MaxSide), "rows", "the number of rows (default: --size)")
	set.Var(count(&f.cols, "N", 0, tiles.MaxSide), "cols", "the number of columns (default: --size)")
	set.Var(count(&f.rank, "R", 0, tiles.MaxSide), "rank", "the rank (default: full)")
	set.Var(parsed(&f.seed, "S", parseSeed), "seed", "the same seed gives the same matrix (default: 1)")
	return f
}

func parseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, errors.New("expected a whole number from 0 to 2^64-1")
	}
	return seed, nil
}

// recipe fills in the defaults, and checks that such a matrix exists.
func (a *app) recipe(f *recipeFlags) (recipe, error) {
	field, err := a.flags.requireField()
	if err != nil {
		return recipe{}, err
	}
	s := shape{field, orDefault(f.rows, f.size), orDefault(f.cols, f.size)}
	if s.rows == unset || s.cols == unset {
		return recipe{}, usageErrorf("no shape: add --size N, or --rows M and --cols N")
	}
	full := min(s.rows, s.cols)
	if f.rank > full {
		return recipe{}, usageErrorf("--rank %d is too high: a %v matrix has a rank of at most %d", f.rank, s, full)
	}
	return recipe{s, orDefault(f.rank, full), f.seed}, nil
}

func orDefault(value, fallback int) int {
	if value == unset {
		return fallback
	}
	return value
}

// generate makes the matrix of a recipe, within the memory budget.
func (a *app) generate(ctx context.Context, r recipe) (*tiles.Matrix, error) {
	if err := a.reserveMatrix("matrix", r.shape); err != nil {
		return nil, err
	}
	factors := r.generatorBytes()
	if err := a.budget.Reserve("generating it", factors); err != nil {
		return nil, err
	}
	defer a.releaseGarbage(factors)
	defer a.startBar("generating").Stop()
	return tiles.RandomLEU(ctx, r.field, r.rows, r.cols, r.rank, r.seed, a.tilesOptions()...)
}

// generatorBytes bounds what RandomLEU takes besides its result: for each row
// and column, a few indices and its part of one batch of the factors.
func (r recipe) generatorBytes() uint64 {
	const batch, cacheLine = 512, 64
	rows, cols := uint64(r.rows), uint64(r.cols)
	part := uint64(min(batch, r.rank)*r.field.Bits()+7) / 8
	return (rows+cols)*(part+16) + rows*cacheLine
}

// operations is the paper's count of field operations in the elimination.
func (r recipe) operations() float64 {
	m, n, rank := float64(r.rows), float64(r.cols), float64(r.rank)
	return 2*m*n*rank + 2*rank*rank*rank/3 - rank*rank*(m+n)
}
