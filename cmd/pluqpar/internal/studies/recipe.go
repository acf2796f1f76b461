package studies

import (
	"context"
	"errors"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/holder"
	"github.com/pluqpar/pluqpar/tiles"
)

// unset marks a size or rank whose flag was not given.
const unset = -1

// recipeFlags are the flags that describe a random matrix.
type recipeFlags struct {
	size, rows, cols, rank int
	seed                   uint64
	dense                  bool
}

// A recipe fixes a random matrix.
type recipe struct {
	cli.Shape
	rank  int
	seed  uint64
	dense bool // or else one of the paper's L·E·U
}

func declareRecipe(command *cobra.Command) *recipeFlags {
	f := &recipeFlags{size: unset, rows: unset, cols: unset, rank: unset, seed: 1}
	set := command.Flags()
	set.Var(cli.Count(&f.size, "N", 0, tiles.MaxSide), "size", "the number of rows and of columns")
	set.Var(cli.Count(&f.rows, "M", 0, tiles.MaxSide), "rows", "the number of rows (default: --size)")
	set.Var(cli.Count(&f.cols, "N", 0, tiles.MaxSide), "cols", "the number of columns (default: --size)")
	set.Var(cli.Count(&f.rank, "R", 0, tiles.MaxSide), "rank", "the rank (default: full)")
	set.Var(cli.Parsed(&f.seed, "S", parseSeed), "seed", "the same seed gives the same matrix (default: 1)")
	cli.DeclareChoice(command, &f.dense, "input", "KIND", "the kind of matrix: %s (default: leu)",
		[]cli.Choice[bool]{{Name: "leu", Value: false}, {Name: "dense", Value: true}})
	return f
}

func parseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, errors.New("expected a whole number from 0 to 2^64-1")
	}
	return seed, nil
}

// newRecipe fills in the defaults, and checks that such a matrix exists.
func newRecipe(a *cli.App, f *recipeFlags) (recipe, error) {
	if err := holder.Check(a, ""); err != nil {
		return recipe{}, err
	}
	field, err := a.Flags.RequireField()
	if err != nil {
		return recipe{}, err
	}
	s := cli.Shape{Field: field, Rows: orDefault(f.rows, f.size), Cols: orDefault(f.cols, f.size)}
	if s.Rows == unset || s.Cols == unset {
		return recipe{}, cli.UsageErrorf("no shape: add --size N, or --rows M and --cols N")
	}
	full := min(s.Rows, s.Cols)
	if f.rank > full {
		return recipe{}, cli.UsageErrorf("--rank %d is too high: a %v matrix has a rank of at most %d", f.rank, s, full)
	}
	return recipe{s, orDefault(f.rank, full), f.seed, f.dense}, nil
}

func orDefault(value, fallback int) int {
	if value == unset {
		return fallback
	}
	return value
}

// generate makes the matrix of a recipe, within the memory budget.
func generate(ctx context.Context, a *cli.App, r recipe) (*tiles.Matrix, error) {
	if err := holder.ReserveMatrix(a, "matrix", r.Shape); err != nil {
		return nil, err
	}
	factors := r.generatorBytes()
	if err := a.Budget.Reserve("generating it", factors); err != nil {
		return nil, err
	}
	defer a.ReleaseGarbage(factors)
	defer a.StartBar("generating").Stop()
	random := tiles.RandomLEU
	if r.dense {
		random = tiles.RandomDense
	}
	return random(ctx, r.Field, r.Rows, r.Cols, r.rank, r.seed, a.TilesOptions()...)
}

// generatorBytes bounds what generating takes besides its result: for each row
// and column, a few indices and its part of one batch of the factors.
func (r recipe) generatorBytes() uint64 {
	const batch, cacheLine = 512, 64
	rows, cols := uint64(r.Rows), uint64(r.Cols)
	part := uint64(min(batch, r.rank)*r.Field.Bits()+7) / 8
	return (rows+cols)*(part+16) + rows*cacheLine
}

// operations is the paper's count of field operations in the elimination.
func (r recipe) operations() float64 {
	m, n, rank := float64(r.Rows), float64(r.Cols), float64(r.rank)
	return 2*m*n*rank + 2*rank*rank*rank/3 - rank*rank*(m+n)
}
