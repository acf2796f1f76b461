package formats

import (
	"slices"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// Alist names the format of parity-check matrices.
const Alist = "alist"

// ReadAlist reads MacKay's form: the sizes, columns first; the largest weights; the
// weights; the rows of each column's ones; and the columns of each row's.
func ReadAlist(r *parse.Reading) error { return r.Parse(alist) }

func alist(p *parse.Parser) error {
	cols, err := p.Side("columns")
	if err != nil {
		return err
	}
	rows, err := p.Side("rows")
	if err != nil {
		return err
	}
	put, err := p.List(parse.Header{Shape: parse.Shape{Rows: rows, Cols: cols}, Order: parse.Distinct, Entries: parse.Unknown})
	if err != nil {
		return p.Here(err)
	}
	largest, _, err := weights(p, "largest weight", 2, tiles.MaxSide)
	if err != nil {
		return err
	}
	columnWeights, byColumns, err := weights(p, "column weight", cols, min(rows, int(largest[0])))
	if err != nil {
		return err
	}
	rowWeights, byRows, err := weights(p, "row weight", rows, min(cols, int(largest[1])))
	if err != nil {
		return err
	}
	if byRows != byColumns {
		return p.Errorf("found row weights that add up to %d, expected %d as for the columns", byRows, byColumns)
	}
	var ones []int64 // their places in the order of the columns
	if err := indexLists(p, columnWeights, "row index", rows, func(j, i int) error {
		ones = append(ones, int64(j)*int64(rows)+int64(i))
		return p.Here(put(i, j, 1))
	}); err != nil {
		return err
	}
	slices.Sort(ones)
	if err := indexLists(p, rowWeights, "column index", cols, func(i, j int) error {
		if _, listed := slices.BinarySearch(ones, int64(j)*int64(rows)+int64(i)); !listed {
			return p.Errorf("found column %d in the list of row %d, expected it to agree with that column's list", j+1, i+1)
		}
		return nil
	}); err != nil {
		return err
	}
	skipPadding(p)
	return p.ExpectEnd("the lists of %s", parse.Plural(rows, "row", "rows"))
}

func weights(p *parse.Parser, what string, count, largest int) (weights []int32, sum uint64, err error) {
	for range count {
		p.SkipGaps()
		weight, err := p.Natural(what, 0, uint64(largest))
		if err != nil {
			return nil, 0, err
		}
		weights, sum = append(weights, int32(weight)), sum+weight
	}
	return weights, sum, nil
}

// indexLists takes a list of distinct indices for each weight.
func indexLists(p *parse.Parser, weights []int32, what string, count int, visit func(list, index int) error) error {
	var indices []int
	for list, weight := range weights {
		indices = indices[:0]
		for range weight {
			skipPadding(p)
			index, err := p.Index(what, 1, count)
			if err == nil {
				err = visit(list, index)
			}
			if err != nil {
				return err
			}
			indices = append(indices, index)
		}
		if slices.Sort(indices); len(slices.Compact(indices)) < int(weight) {
			return p.Errorf("found a %s twice in one list, expected each once", what)
		}
	}
	return nil
}

func skipPadding(p *parse.Parser) {
	for p.SkipGaps(); p.AtZero(); p.SkipGaps() {
		p.Next()
	}
}
