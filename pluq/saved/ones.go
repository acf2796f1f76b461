package saved

import (
	"io"
	"slices"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// Permutations and LEU's E are kept as lists of their ones: held densely,
// the Q of a 10×10⁶ matrix would have 10¹² entries.

// ones returns the factor of a slot that is not dense.
func (s slot) ones() pluq.RankProfileMatrix {
	if s.pivots != nil {
		return *s.pivots
	}
	side := len(*s.permutation)
	ones := pluq.RankProfileMatrix{Rows: side, Cols: side, Pivots: make([]pluq.Pivot, side)}
	for i, j := range *s.permutation {
		ones.Pivots[i] = pluq.Pivot{Row: i, Col: j}
	}
	return ones
}

// setOnes takes ones that checkOnes has accepted.
func (s slot) setOnes(ones []pluq.Pivot) {
	if s.pivots != nil {
		slices.SortFunc(ones, func(x, y pluq.Pivot) int { return x.Row - y.Row })
		*s.pivots = pluq.RankProfileMatrix{Rows: s.rows, Cols: s.cols, Pivots: ones}
		return
	}
	*s.permutation = make(pluq.Permutation, len(ones))
	for _, one := range ones {
		(*s.permutation)[one.Row] = one.Col
	}
}

func (s slot) checkOnes(ones []pluq.Pivot, rank int) error {
	want := s.rows
	if s.pivots != nil {
		want = rank
	}
	if len(ones) != want {
		return misfitf("%s holds %d ones, where the stated size and rank call for %d", s.letter, len(ones), want)
	}
	rows, cols := make([]bool, s.rows), make([]bool, s.cols)
	for _, one := range ones {
		if one.Row < 0 || one.Row >= s.rows || one.Col < 0 || one.Col >= s.cols {
			return misfitf("entry (%d, %d) lies outside %s", one.Row, one.Col, s.letter)
		}
		if rows[one.Row] || cols[one.Col] {
			return misfitf("entry (%d, %d) of %s shares a row or a column with another", one.Row, one.Col, s.letter)
		}
		rows[one.Row], cols[one.Col] = true, true
	}
	return nil
}

func writeOnes(w io.Writer, field tiles.Field, ones pluq.RankProfileMatrix) error {
	sparse := matio.Sparse{Field: field, Rows: ones.Rows, Cols: ones.Cols}
	for _, one := range ones.Pivots {
		sparse.Entries = append(sparse.Entries, matio.Entry{Row: one.Row, Col: one.Col, Value: 1})
	}
	return matio.WriteSparse(w, sparse)
}

// loadOnes fills the slot from a list of entries, if they are the ones that it calls for.
func (s slot) loadOnes(sparse matio.Sparse, rank int) error {
	if err := s.checkShape(sparse.Rows, sparse.Cols); err != nil {
		return err
	}
	ones := make([]pluq.Pivot, len(sparse.Entries))
	for k, entry := range sparse.Entries {
		if entry.Value != 1 {
			return misfitf("entry (%d, %d) of %s is %d, not 1", entry.Row, entry.Col, s.letter, entry.Value)
		}
		ones[k] = pluq.Pivot{Row: entry.Row, Col: entry.Col}
	}
	if err := s.checkOnes(ones, rank); err != nil {
		return err
	}
	s.setOnes(ones)
	return nil
}
