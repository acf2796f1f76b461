package formats

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// Triples names lines of "i j value" with no header, or under that of libldpc.
const Triples = "triples"

var libldpcPattern = lazy.Compile(`(?i)^(?:(nc)|(mc)|(nnz)|nct|mct)\s*:\s*(\d+)[\s,;]*$`)

// DetectTriples recognises libldpc's numbers of columns, of rows and of entries.
func DetectTriples(r *parse.Reading, line parse.Line) (parse.Sign, error) {
	match, stated := libldpcPattern().FindStringSubmatch(line.Text), &r.Head.Stated
	if match == nil || r.Head.Format != Triples && match[1]+match[2] == "" {
		return parse.None, nil
	}
	n, err := strconv.ParseInt(match[4], 10, 64)
	switch {
	case err != nil || n > tiles.MaxSide && match[3] == "":
		return parse.None, fmt.Errorf("found %s, expected a side of at most %d", parse.Quote(line.Text), tiles.MaxSide)
	case match[1] != "":
		stated.Cols = int(n)
	case match[2] != "":
		stated.Rows = int(n)
	case match[3] != "":
		stated.Entries = n
	}
	stated.Line = cmp.Or(stated.Line, line.Number)
	return parse.Names, nil
}

// ReadTriples reads "i j value" a line, or "i j" for a one. A first pass finds
// the sides, and whether the indices start at 0.
func ReadTriples(r *parse.Reading) error {
	stated, pairs := r.Head.Stated, r.Head.First.Cells() == 2
	header := parse.Header{Order: parse.Added, Base: 1}
	if r.Head.Sign.Number > 0 {
		header.Base = 0
	}
	var last parse.Shape // the largest indices
	if err := r.Skim(func(p *parse.Parser) error {
		return tripleLines(p, pairs, 0, parse.Shape{Rows: tiles.MaxSide, Cols: tiles.MaxSide}, func(i, j int, _ uint64) error {
			last, header.Base = parse.Shape{Rows: max(last.Rows, i), Cols: max(last.Cols, j)}, min(header.Base, i, j)
			if header.Entries++; header.Entries%(1<<16) != 0 {
				return nil
			}
			return r.AffordSkim(last, uint64(header.Entries), 0)
		})
	}); err != nil {
		return err
	}
	if header.Entries > 0 {
		header.Shape = parse.Shape{Rows: last.Rows + 1 - header.Base, Cols: last.Cols + 1 - header.Base}
	}
	if stated.Rows != parse.Unknown {
		header.Rows = stated.Rows
	}
	if stated.Cols != parse.Unknown {
		header.Cols = stated.Cols
	}
	if stated.Entries != parse.Unknown && stated.Entries != header.Entries {
		return parse.ErrorAt(stated.Line, "found %s, expected the %d that the header counts: the file may be cut off",
			parse.Plural(header.Entries, "entry", "entries"), stated.Entries)
	}
	return r.Parse(func(p *parse.Parser) error {
		put, err := p.List(header)
		if err != nil {
			return err
		}
		return tripleLines(p, pairs, header.Base, header.Shape, put)
	})
}

func tripleLines(p *parse.Parser, pairs bool, base int, s parse.Shape, put parse.Put) error {
	for p.SkipGaps(); p.Kind() != lex.End; p.SkipGaps() {
		if err := tripleLine(p, pairs, base, s, put); err != nil {
			return err
		}
	}
	return p.Failure()
}

func tripleLine(p *parse.Parser, pairs bool, base int, s parse.Shape, put parse.Put) error {
	i, err := p.Index("row index", base, s.Rows)
	if err != nil {
		return err
	}
	p.SkipSeparators()
	j, err := p.Index("column index", base, s.Cols)
	if err != nil {
		return err
	}
	if p.SkipSeparators(); pairs {
		err = p.Here(put(i, j, 1))
	} else {
		err = p.Entry(i, j, put)
	}
	if p.SkipSeparators(); err == nil && !p.Kind().EndsLine() {
		return p.Unexpected("the end of the line, as in the first")
	}
	return err
}

// warnOfTriples warns if three columns start with distinct positions in row or
// column order. Three lines do that by chance, so they must also look the part.
func warnOfTriples(r *parse.Reading) {
	const enough = 16
	var positions [][2]int
	zeroValue := false
	err := r.Skim(func(p *parse.Parser) error {
		for p.SkipGaps(); p.Kind() != lex.End && len(positions) < enough; p.SkipGaps() {
			if err := tripleLine(p, false, 0, parse.Shape{Rows: tiles.MaxSide, Cols: tiles.MaxSide}, func(i, j int, value uint64) error {
				positions, zeroValue = append(positions, [2]int{i, j}), value == 0
				return nil
			}); err != nil {
				return err
			}
		}
		return nil
	})
	n := len(positions)
	if err != nil || n < 3 || n == 3 && (zeroValue || slices.ContainsFunc(positions, func(at [2]int) bool { return max(at[0], at[1]) > n })) {
		return
	}
	if zeroValue && n > 4 { // spconvert's last line only gives the sizes, and may repeat a position
		positions = positions[:n-1]
	}
	if rising(positions, 0) || rising(positions, 1) {
		r.Warnf(r.Head.Body.Line, "read as a table of 3 columns, whose lines may be entries \"i j value\": choose with --from triples or --from rows")
	}
}

// rising reports whether positions are distinct and sorted, by the given index first.
func rising(positions [][2]int, major int) bool {
	for k := 1; k < len(positions); k++ {
		a, b := positions[k-1], positions[k]
		if cmp.Or(cmp.Compare(a[major], b[major]), cmp.Compare(a[1-major], b[1-major])) >= 0 {
			return false
		}
	}
	return true
}
