package dense

import (
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/positions"
)

// Overwriting stores listed entries, of which the last at a position stands.
func Overwriting(a *tiles.Matrix) Put {
	return func(i, j int, values []uint64) error {
		if len(values) == 1 {
			a.Set(i, j, values[0])
		} else {
			a.WriteRow(i, j, values)
		}
		return nil
	}
}

// Adding stores listed entries that add up.
func Adding(a *tiles.Matrix) Put {
	field := a.Field()
	return func(i, j int, values []uint64) error {
		for k, value := range values {
			if before := a.At(i, j+k); before != 0 {
				value = field.Add(field.Reduce(value), before)
			}
			a.Set(i, j+k, value)
		}
		return nil
	}
}

// Once stores listed entries, and refuses a second at one position. The matrix
// itself shows where earlier ones went, so only the zeros need remembering.
func Once(a *tiles.Matrix, afford Afford, repeated func(i, j int) error) Put {
	field, zeros := a.Field(), positions.New(uint64(a.Rows()), uint64(a.Cols()))
	affordable := uint64(4 << 10)
	return func(i, first int, values []uint64) error {
		for k, value := range values {
			j := first + k
			if a.At(i, j) != 0 || zeros.Bytes() > 0 && zeros.Contains(uint64(i), uint64(j)) {
				return repeated(i, j)
			}
			if value-1 < field.Modulus()-1 || field.Reduce(value) != 0 {
				a.Set(i, j, value)
			} else if zeros.Insert(uint64(i), uint64(j)); zeros.Bytes() > affordable {
				affordable = zeros.Bytes()
				if err := afford(a.Rows(), a.Cols(), affordable, 0); err != nil {
					return err
				}
			}
		}
		return nil
	}
}
