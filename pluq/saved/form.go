package saved

import (
	"errors"
	"fmt"
	"math"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// Form names a factorisation, as decomposition.json does.
type Form string

// The forms, named after the types of package pluq that hold them.
const (
	PLUQ   Form = "pluq"
	LEU    Form = "leu"
	CUP    Form = "cup"
	PLE    Form = "ple"
	Bruhat Form = "bruhat"
)

// Info describes the decomposition of a Rows×Cols matrix.
type Info struct {
	Form             Form
	Field            tiles.Field
	Rows, Cols, Rank int
}

// A slot is a factor: its letter, its shape, and the one place that holds it.
type slot struct {
	letter      string
	rows, cols  int
	dense       **tiles.Matrix
	permutation *pluq.Permutation
	pivots      *pluq.RankProfileMatrix
}

// slots lists the factors from left to right, with the shapes that info gives them.
func (info Info) slots(factors pluq.Factors) []slot {
	m, n, r := info.Rows, info.Cols, info.Rank
	dense := func(letter string, rows, cols int, x **tiles.Matrix) slot {
		return slot{letter: letter, rows: rows, cols: cols, dense: x}
	}
	permutation := func(letter string, side int, p *pluq.Permutation) slot {
		return slot{letter: letter, rows: side, cols: side, permutation: p}
	}
	switch f := factors.(type) {
	case *pluq.PLUQ:
		return []slot{permutation("P", m, &f.P), dense("L", m, r, &f.L), dense("U", r, n, &f.U), permutation("Q", n, &f.Q)}
	case *pluq.LEU:
		return []slot{dense("L", m, m, &f.L), {letter: "E", rows: m, cols: n, pivots: &f.E}, dense("U", n, n, &f.U)}
	case *pluq.CUP:
		return []slot{dense("C", m, r, &f.C), dense("U", r, n, &f.U), permutation("P", n, &f.P)}
	case *pluq.PLE:
		return []slot{permutation("P", m, &f.P), dense("L", m, r, &f.L), dense("E", r, n, &f.E)}
	case *pluq.Bruhat:
		return []slot{dense("C", m, r, &f.C), permutation("F", r, &f.F), dense("E", r, n, &f.E)}
	}
	return nil
}

func (form Form) empty() (pluq.Factors, error) {
	switch form {
	case PLUQ:
		return &pluq.PLUQ{}, nil
	case LEU:
		return &pluq.LEU{}, nil
	case CUP:
		return &pluq.CUP{}, nil
	case PLE:
		return &pluq.PLE{}, nil
	case Bruhat:
		return &pluq.Bruhat{}, nil
	}
	return nil, fmt.Errorf("there is no form %q", form)
}

// describe reads the sizes off the two dense factors that every form has.
func describe(factors pluq.Factors) (Info, error) {
	var form Form
	var left, right *tiles.Matrix
	switch f := factors.(type) {
	case *pluq.PLUQ:
		form, left, right = PLUQ, f.L, f.U
	case *pluq.LEU:
		form, left, right = LEU, f.L, f.U
	case *pluq.CUP:
		form, left, right = CUP, f.C, f.U
	case *pluq.PLE:
		form, left, right = PLE, f.L, f.E
	case *pluq.Bruhat:
		form, left, right = Bruhat, f.C, f.E
	}
	if left == nil || right == nil {
		return Info{}, errors.New("a factor is missing")
	}
	if left.Field() != right.Field() {
		return Info{}, fmt.Errorf("one factor is over %v and another over %v", left.Field(), right.Field())
	}
	info := Info{form, left.Field(), left.Rows(), right.Cols(), left.Cols()}
	if f, ok := factors.(*pluq.LEU); ok {
		info.Rank = f.E.Rank()
	}
	return info, nil
}

// Bytes returns the memory that the factors take.
func (info Info) Bytes() (uint64, error) {
	const indexBytes = 24 // a pivot, and its place in a permutation
	factors, err := info.Form.empty()
	if err != nil {
		return 0, err
	}
	var total uint64
	for _, s := range info.slots(factors) {
		bytes := indexBytes * uint64(s.rows)
		if s.dense != nil {
			if bytes, err = tiles.MatrixBytes(info.Field, s.rows, s.cols); err != nil {
				return 0, err
			}
		}
		total += min(bytes, math.MaxUint64-total)
	}
	return total, nil
}

// check returns why the factor does not fit its slot, if so.
func (s slot) check(rank int) error {
	if s.dense != nil {
		return s.checkShape((*s.dense).Rows(), (*s.dense).Cols())
	}
	ones := s.ones()
	if err := s.checkShape(ones.Rows, ones.Cols); err != nil {
		return err
	}
	return s.checkOnes(ones.Pivots, rank)
}

func (s slot) checkShape(rows, cols int) error {
	if rows != s.rows || cols != s.cols {
		return misfitf("%s is %d×%d, where the stated size and rank call for %d×%d", s.letter, rows, cols, s.rows, s.cols)
	}
	return nil
}
