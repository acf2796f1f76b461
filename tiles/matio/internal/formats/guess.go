package formats

import (
	"fmt"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// A guess is a format, perhaps with a remark, or the reason that there is none.
type guess struct {
	format        string
	note, warning string
	err           error
}

// flintLine matches what fmpz_mat_print writes: two spaces follow the sizes.
var flintLine = lazy.Compile(`^\d+ \d+  -?\d+(?: -?\d+)* ?-?$`)

// setOffSizes matches that layout, whatever the entries are.
var setOffSizes = lazy.Compile(`^\d+ \d+  \S+(?: \S+)* ?$`)

// guess names the format. The survey saw the whole file or else is settled.
func (s *survey) guess(whole bool, first parse.Outline, repeatsAllowed bool) guess {
	m, n := s.opening[0], s.opening[1]
	switch oneLine := whole && s.lines == 1 && s.numbers > 2 && s.fitsDense(); {
	case s.dots:
	case s.width() == 1 && s.lengths[1] == 1 && s.naturals >= 2 && min(m, n) > 1 && s.lengths[2] == n:
		return guess{format: Dense} // Normaliz puts each size on a line of its own
	case oneLine && flintLine().Match(first.Text):
		return guess{format: Dense, note: fmt.Sprintf("read as FLINT's dense form of a %d x %d matrix; --from rows reads one row", m, n)}
	case oneLine && setOffSizes().Match(first.Text):
		return guess{format: parse.Rows, warning: fmt.Sprintf("read as one row; --from dense reads a %d x %d matrix, and --from rows keeps this reading", m, n)}
	case oneLine && min(m, n) > 1:
		return guess{format: parse.Rows, note: fmt.Sprintf("read as one row; --from dense reads a %d x %d matrix", m, n)}
	case s.width() == 2 && s.ragged && (first.OpensEmpty || first.HasGaps):
		// The line is short by an empty cell, which reading rows will report.
	case s.width() == 2 && s.naturals >= 2:
		g := s.guessUnderSizes(whole)
		if g.format == Dense && first.EndsEmpty {
			g.note = fmt.Sprintf("took the first line for the sizes %d x %d, not for a row that ends in empty cells", m, n)
		}
		return g
	case s.width() == 3 && whole && !s.ragged && !s.stray && s.entries() > 0:
		if g := s.guessTriples(repeatsAllowed); g.err == nil || !s.commas {
			return g
		}
	}
	return guess{format: parse.Rows}
}

// guessUnderSizes decides for a first line of two numbers.
func (s *survey) guessUnderSizes(whole bool) guess {
	m, n := s.opening[0], s.opening[1]
	switch {
	case !s.ragged && !s.commas && whole && n == 2 && m >= 2 && s.lines-1 == m:
		return guess{err: fmt.Errorf("found numbers that read as %d rows of 2 entries or as a dense %d x 2 matrix under its sizes: "+
			"choose with --from rows or --from dense", s.lines, m)}
	case !s.ragged:
		return guess{format: parse.Rows}
	case !whole:
		return guess{format: Dense}
	case s.fitsAlist() && !s.fitsDense():
		return guess{format: Alist}
	case s.fitsAlist() && s.lengths[2] == m:
		return guess{format: Alist, note: "read as alist, by its layout; its count of numbers also fits --from dense"}
	case s.fitsDense():
		return guess{format: Dense}
	}
	expected := "rows of one length or an alist file"
	if count, ok := s.denseCount(); ok {
		expected = fmt.Sprintf("%d for a dense matrix, %s", count-2, expected)
	}
	return guess{err: fmt.Errorf("found %s under \"%d %d\" and another length on line %d, expected %s: the file may be cut off",
		parse.Plural(s.numbers-2, "number", "numbers"), m, n, s.raggedFrom, expected)}
}

// guessTriples decides for lines of three that are positions within the first line's sizes.
func (s *survey) guessTriples(repeatsAllowed bool) guess {
	const chance = 16 // so many lines may be positions by chance
	m, n := s.opening[0], s.opening[1]
	complete := s.terminated || s.entries() == s.opening[2]
	switch {
	case s.repeated && complete && s.lines > chance && !repeatsAllowed:
		return guess{format: parse.Rows, note: "read as rows, since a position repeats; for a sparse matrix add --from sms and --duplicates"}
	case s.repeated && (!complete || !repeatsAllowed), s.lines <= chance && !complete:
		return guess{format: parse.Rows}
	case s.lines <= chance:
		return guess{err: fmt.Errorf("found numbers that read as %d rows of 3 entries or as a sparse %d x %d matrix: "+
			"choose with --from rows or --from sms", s.lines, m, n)}
	case !complete:
		return guess{err: fmt.Errorf("found %d entries of a sparse %d x %d matrix, expected %d or a last line 0 0 0: "+
			"the file may be cut off; if it is a table of 3 columns, add --from rows", s.entries(), m, n, s.opening[2])}
	}
	return guess{format: SMS, note: fmt.Sprintf("read as sms, a sparse %d x %d matrix; --from rows reads a table of 3 columns", m, n)}
}
