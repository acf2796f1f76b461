package formats

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/emit"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// MTX names Matrix Market.
const MTX = "mtx"

var bannerPattern = lazy.Compile(`(?i)^%%?\s*MatrixMarket\b`)

// DetectMTX recognises the banner. The data starts after the comments under it.
func DetectMTX(r *parse.Reading, line parse.Line) (parse.Sign, error) {
	if bannerPattern().MatchString(line.Text) {
		return parse.Names, nil
	}
	return startsIf(r.Head.Format == MTX && !strings.ContainsAny(line.Text[:1], "%#")), nil
}

type symmetry int

const (
	general symmetry = iota
	symmetric
	skewSymmetric
)

// A marketHeader is the banner and the line of sizes of a Matrix Market file.
type marketHeader struct {
	coordinate, pattern bool
	symmetry            symmetry
	parse.Shape
	count uint64 // of the entries in the file
}

// bannerWords lists what may follow %%MatrixMarket, word by word.
var bannerWords = [][]string{
	{"matrix"},
	{"coordinate", "array"},
	{"integer", "real", "double", "unsigned-integer", "rational", "pattern"},
	{"general", "symmetric", "skew-symmetric", "hermitian"},
}

func parseBanner(banner string, line int64) (m marketHeader, err error) {
	words := strings.FieldsFunc(strings.ToLower(bannerPattern().ReplaceAllString(banner, "")), func(r rune) bool {
		return unicode.IsSpace(r) || r == ',' || r == ';'
	})
	for k, allowed := range bannerWords {
		if k == len(words) {
			return m, parse.ErrorAt(line, "found the end of the banner, expected %s", strings.Join(allowed, " or "))
		}
		if !slices.Contains(allowed, words[k]) {
			return m, parse.ErrorAt(line, "found %s in the banner, expected %s", parse.Quote(words[k]), strings.Join(allowed, " or "))
		}
	}
	m.coordinate, m.pattern = words[1] == "coordinate", words[2] == "pattern"
	m.symmetry = map[string]symmetry{"symmetric": symmetric, "hermitian": symmetric, "skew-symmetric": skewSymmetric}[words[3]]
	if m.pattern && !m.coordinate {
		return m, parse.ErrorAt(line, `found "array pattern" in the banner, expected a pattern in coordinate form`)
	}
	return m, nil
}

func readMarketHeader(p *parse.Parser) (m marketHeader, err error) {
	if !bannerPattern().MatchString(p.Head.Sign.Text) {
		return m, p.Unexpected("the banner %%%%MatrixMarket")
	}
	if m, err = parseBanner(p.Head.Sign.Text, p.Head.Sign.Number); err != nil {
		return m, err
	}
	if p.SkipGaps(); p.Kind() == lex.End {
		return m, p.Unexpected("the line of sizes")
	}
	if m.Shape, err = p.Sizes(); err != nil {
		return m, err
	}
	if m.symmetry != general && m.Rows != m.Cols {
		return m, p.Errorf("found the sizes %v, expected a square matrix as the banner gives a symmetry", m.Shape)
	}
	switch n := uint64(m.Rows); {
	case m.coordinate:
		p.SkipSeparators()
		m.count, err = p.Natural("count of entries", 0, math.MaxInt64)
	case m.symmetry == general:
		m.count = uint64(m.Size())
	case m.symmetry == symmetric:
		m.count = n * (n + 1) / 2
	default:
		m.count = n * (n - 1) / 2
	}
	return m, err
}

// ReadMTX reads the array form or the coordinate form.
func ReadMTX(r *parse.Reading) error {
	return r.Parse(func(p *parse.Parser) error { return matrixMarket(p, true) })
}

// ReadCoordinates reads the coordinate form alone.
func ReadCoordinates(r *parse.Reading) error {
	return r.Parse(func(p *parse.Parser) error { return matrixMarket(p, false) })
}

func matrixMarket(p *parse.Parser, arrayAllowed bool) error {
	m, err := readMarketHeader(p)
	switch {
	case err != nil:
		return err
	case !m.coordinate && !arrayAllowed:
		return parse.ErrorAt(p.Head.Sign.Number, `found "array" in the banner, expected coordinate`)
	case !m.coordinate && m.symmetry == general:
		return p.AllEntries(m.Shape, parse.ByColumns)
	}
	header := parse.Header{Shape: m.Shape, Order: parse.Distinct, Entries: m.Size(), Base: 1}
	if m.coordinate {
		if header.Order, header.Entries = parse.Added, int64(m.count); m.symmetry != general {
			header.Entries = 2 * min(header.Entries, math.MaxInt64/2)
		}
	}
	put, err := p.List(header)
	switch {
	case err != nil:
		return p.Here(err)
	case !m.coordinate:
		return triangle(p, m, mirrored(p, m.symmetry, put))
	case m.symmetry == general:
		return p.Triples(m.count, m.Shape, m.pattern, put)
	}
	return symmetricCoordinates(p, m, mirrored(p, m.symmetry, put))
}

// mirrored passes each entry to put, and then the one opposite it.
func mirrored(p *parse.Parser, s symmetry, put parse.Put) parse.Put {
	return func(i, j int, value uint64) error {
		if i == j && s == skewSymmetric && !p.Words.IsZero(value) {
			return errors.New("found an entry on the diagonal, expected none in a skew-symmetric matrix")
		}
		if err := put(i, j, value); err != nil || i == j {
			return err
		}
		if s == skewSymmetric {
			value = p.Words.Neg(value)
		}
		return put(j, i, value)
	}
}

// triangle takes the columns of a lower triangle.
func triangle(p *parse.Parser, m marketHeader, put parse.Put) error {
	i, j := 0, 0
	return p.Entries(int64(m.count), m.Shape, func(values []uint64) error {
		for _, value := range values {
			if i == j && m.symmetry == skewSymmetric {
				i++
			}
			if err := put(i, j, value); err != nil {
				return err
			}
			if i++; i == m.Rows {
				j++
				i = j
			}
		}
		return nil
	})
}

func symmetricCoordinates(p *parse.Parser, m marketHeader, put parse.Put) error {
	var below, above bool
	err := p.Triples(m.count, m.Shape, m.pattern, func(i, j int, value uint64) error {
		below, above = below || i > j, above || i < j
		return put(i, j, value)
	})
	if below && above {
		p.Notef(p.Head.Sign.Number, "mirrored the entries of both triangles; if the file lists the whole matrix, its banner should say general")
	}
	return err
}

// WriteMTX writes the array form.
func WriteMTX(w io.Writer, m *emit.Matrix) error {
	if m.Rows == 0 { // SciPy dies on such an array
		return WriteCoordinates(w, m)
	}
	return m.WriteLines(w, emit.Layout{
		Header:    fmt.Sprintf("%s%d %d\n", marketBanner("array", m), m.Rows, m.Cols),
		ByColumns: true,
		Append:    func(text []byte, run emit.Run) []byte { return run.Append(text, '\n') },
	})
}

// WriteCoordinates writes the coordinate form.
func WriteCoordinates(w io.Writer, m *emit.Matrix) error {
	return m.WriteTriples(w, fmt.Sprintf("%s%d %d %d\n", marketBanner("coordinate", m), m.Rows, m.Cols, m.Count()), "")
}

func marketBanner(form string, m *emit.Matrix) string {
	entries, field := "integer", ""
	switch {
	case m.HasFractions:
		entries = "rational"
	case m.Unsigned():
		entries = "unsigned-integer" // or SciPy overflows
	}
	if !m.Rational() {
		field = fmt.Sprintf("%% Field: %v\n", m.Field)
	}
	return fmt.Sprintf("%%%%MatrixMarket matrix %s %s general\n%s", form, entries, field)
}
