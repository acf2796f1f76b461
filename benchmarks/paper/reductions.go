package main

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/pluqpar/pluqpar/internal/tally"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// The recurrence needs the sides at which the two recursions stop.
const (
	reductionCutoff = 128
	diagonalSide    = 64
)

const reductionsExplained = `Full rank, generic rank profile, cut-off %d, one worker. The kernels count each sum that they reduce, vector
padding included. Every column but the first two is in units of m², and all but the last are without Strassen–Winograd.

The paper reduces an entry once in a product, once or twice in a triangular solve, and never for fear of overflow. Here:

- A solve halves its triangle down to %d rows, so that it runs in the product's kernel, and each halving reduces half of the
  right-hand side again. "Unbounded" is what the products would then take by recurrence: it grows like ½·m²·log₂ m.
- The kernel reduces an entry of C once for each KC = %d terms, the depth that fits the cache. "At KC" is the same recurrence
  with that rule, which adds about m³/(3·KC). It is the prediction for the counted "Products".
- A diagonal block is inverted and applied as one product, so a solve with U costs no more than one with L.`

func (c *config) countReductions(ctx context.Context) error {
	field, err := tiles.NewField(modulus)
	if err != nil {
		return err
	}
	kernel, err := tiles.DescribeKernel(field)
	if err != nil {
		return err
	}
	c.table("Modular reductions", fmt.Sprintf(reductionsExplained, reductionCutoff, diagonalSide, kernel.KC),
		"m", "Reductions", "Paper, 2m² − 2m", "Counted", "Base cases", "Diagonal blocks", "Products", "At KC", "Unbounded", "Counted with Strassen")
	for _, m := range c.reductionSizes {
		s, err := newSubject(ctx, m, m)
		if err != nil {
			return err
		}
		classical, err := s.reductions(ctx, false)
		if err != nil {
			return err
		}
		strassen, err := s.reductions(ctx, true)
		if err != nil {
			return err
		}
		side := int64(m)
		cells := []string{strconv.Itoa(m), strconv.FormatInt(classical.Total(), 10)}
		for _, count := range []int64{
			2*side*side - 2*side, classical.Total(),
			classical.BaseCases.Load(), classical.Diagonals.Load() + classical.Inversions.Load(), classical.Products.Load(),
			productReductions(side, int64(kernel.KC)), productReductions(side, math.MaxInt32), strassen.Total(),
		} {
			cells = append(cells, fmt.Sprintf("%.3f", float64(count)/float64(side*side)))
		}
		c.row(cells...)
	}
	return nil
}

func (s *subject) reductions(ctx context.Context, strassen bool) (*tally.Reductions, error) {
	counts := new(tally.Reductions)
	_, err := s.time(tally.With(ctx, counts), 1, 1, pluq.WithCutoff(reductionCutoff), pluq.WithTiles(tiles.WithStrassen(strassen)))
	return counts, err
}

// productReductions is the recurrence for the products of a decomposition with a
// generic rank profile, if sums are reduced every depth terms. It is exact where
// m is a power of two.
func productReductions(m, depth int64) int64 {
	if m <= reductionCutoff {
		return 0
	}
	half := m / 2
	product := func(rows, terms int64) int64 { return rows * half * ((terms + depth - 1) / depth) }
	var solve int64 // of a half×half block
	for side := half / 2; side >= diagonalSide; side /= 2 {
		solve += product(half/2, side)
	}
	return 2*productReductions(half, depth) + 2*solve + product(half, half)
}
