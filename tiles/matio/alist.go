package matio

import (
	"slices"

	"github.com/pluqpar/pluqpar/tiles"
)

// alist reads MacKay's form: the sizes, columns first; the largest weights; the
// weights; the rows of each column's ones; and the columns of each row's.
func (p *parser) alist() (*tiles.Matrix, error) {
	cols, err := p.side("columns")
	if err != nil {
		return nil, err
	}
	rows, err := p.side("rows")
	if err != nil {
		return nil, err
	}
	a, err := p.newMatrix(shape{rows, cols})
	if err != nil {
		return nil, err
	}
	largest, _, err := p.weights("largest weight", 2, tiles.MaxSide)
	if err != nil {
		return nil, err
	}
	columnWeights, byColumns, err := p.weights("column weight", cols, min(rows, int(largest[0])))
	if err != nil {
		return nil, err
	}
	rowWeights, byRows, err := p.weights("row weight", rows, min(cols, int(largest[1])))
	if err != nil {
		return nil, err
	}
	if byRows != byColumns {
		return nil, p.errorf("found row weights that add up to %d, expected %d as for the columns", byRows, byColumns)
	}
	if err := p.indexLists(columnWeights, "row index", rows, func(j, i int) error {
		a.Set(i, j, 1)
		return nil
	}); err != nil {
		return nil, err
	}
	if err := p.indexLists(rowWeights, "column index", cols, func(i, j int) error {
		if a.At(i, j) == 0 {
			return p.errorf("found column %d in the list of row %d, expected it to agree with that column's list", j+1, i+1)
		}
		return nil
	}); err != nil {
		return nil, err
	}
	p.skipPadding()
	return a, p.end("the lists of %s", plural(rows, "row", "rows"))
}

func (p *parser) weights(what string, count, largest int) (weights []int32, sum uint64, err error) {
	for range count {
		p.SkipGaps()
		weight, err := p.natural(what, 0, uint64(largest))
		if err != nil {
			return nil, 0, err
		}
		weights, sum = append(weights, int32(weight)), sum+weight
	}
	return weights, sum, nil
}

// indexLists takes a list of distinct indices for each weight.
func (p *parser) indexLists(weights []int32, what string, count int, visit func(list, index int) error) error {
	var indices []int
	for list, weight := range weights {
		indices = indices[:0]
		for range weight {
			p.skipPadding()
			index, err := p.index(what, 1, count)
			if err == nil {
				err = visit(list, index)
			}
			if err != nil {
				return err
			}
			indices = append(indices, index)
		}
		if slices.Sort(indices); len(slices.Compact(indices)) < int(weight) {
			return p.errorf("found a %s twice in one list, expected each once", what)
		}
	}
	return nil
}

func (p *parser) skipPadding() {
	for p.SkipGaps(); p.atZero(); p.SkipGaps() {
		p.Next()
	}
}
