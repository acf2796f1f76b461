package saved

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// Permutations and LEU's E do not go through matio, which would hold them
// densely: the Q of a 10×10⁶ matrix has 10¹² entries.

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
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%%%%MatrixMarket matrix coordinate integer general\n%% Field: %v\n%d %d %d\n",
		field, ones.Rows, ones.Cols, len(ones.Pivots))
	for _, one := range ones.Pivots {
		fmt.Fprintln(out, one.Row+1, one.Col+1, 1)
	}
	return out.Flush()
}

// readOnes reads what writeOnes writes, and what SciPy makes of it: real or no
// values, and one triangle of a symmetric matrix.
func (s slot) readOnes(r io.Reader) ([]pluq.Pivot, error) {
	lines := &lineReader{Scanner: bufio.NewScanner(r)}
	lines.Scan()
	lines.number++
	banner := strings.Fields(strings.ToLower(lines.Text()))
	if len(banner) != 5 || !slices.Equal(banner[:3], []string{"%%matrixmarket", "matrix", "coordinate"}) ||
		banner[4] != "general" && banner[4] != "symmetric" {
		return nil, lines.errorf("expected a Matrix Market banner for coordinate form")
	}
	sizes, _, err := lines.next(3, 0)
	if err == nil {
		err = s.checkShape(sizes[0], sizes[1])
	}
	if err != nil {
		return nil, err
	}
	values := 1
	if banner[3] == "pattern" {
		values = 0
	}
	ones := []pluq.Pivot{}
	for range sizes[2] {
		place, value, err := lines.next(2, values)
		if err != nil {
			return nil, err
		}
		i, j := place[0]-1, place[1]-1
		if value != 1 {
			return nil, misfitf("entry (%d, %d) of %s is %v, not 1", i, j, s.letter, value)
		}
		ones = append(ones, pluq.Pivot{Row: i, Col: j})
		if banner[4] == "symmetric" && i != j {
			ones = append(ones, pluq.Pivot{Row: j, Col: i})
		}
	}
	if lines.words() != nil {
		return nil, lines.errorf("more entries than the %d announced", sizes[2])
	}
	return ones, lines.Err()
}

type lineReader struct {
	*bufio.Scanner
	number int
}

// words returns the next line that is neither blank nor a comment, or nil.
func (l *lineReader) words() []string {
	for l.Scan() {
		l.number++
		if words := strings.Fields(l.Text()); len(words) > 0 && words[0][0] != '%' {
			return words
		}
	}
	return nil
}

// next reads a line of whole numbers followed by one value or none, which stands for 1.
func (l *lineReader) next(counts, values int) (numbers []int, value float64, err error) {
	words := l.words()
	if words == nil {
		return nil, 0, l.errorf("the file is cut off")
	}
	if len(words) != counts+values {
		return nil, 0, l.errorf("expected %d numbers, found %d", counts+values, len(words))
	}
	for _, word := range words[:counts] {
		number, err := strconv.ParseUint(word, 10, 31)
		if err != nil {
			return nil, 0, l.errorf("%.40q is no size or index", word)
		}
		numbers = append(numbers, int(number))
	}
	if value = 1; values > 0 {
		if value, err = strconv.ParseFloat(words[counts], 64); err != nil {
			return nil, 0, l.errorf("%.40q is no number", words[counts])
		}
	}
	return numbers, value, nil
}

func (l *lineReader) errorf(format string, args ...any) error {
	return cmp.Or(l.Err(), fmt.Errorf("line %d: %s", l.number, fmt.Sprintf(format, args...)))
}
