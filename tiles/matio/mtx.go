package matio

import (
	"errors"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/pluqpar/pluqpar/tiles"
)

type symmetry int

const (
	general symmetry = iota
	symmetric
	skewSymmetric
)

// mirror returns the entry opposite the given one.
func (s symmetry) mirror(field tiles.Field, value uint64) uint64 {
	if s == skewSymmetric {
		return field.Neg(field.Reduce(value))
	}
	return value
}

// A marketHeader is the banner and the line of sizes of a Matrix Market file.
type marketHeader struct {
	coordinate, pattern bool
	symmetry            symmetry
	shape
	count uint64 // of the entries in the file
}

// bannerWords lists what may follow %%MatrixMarket, word by word.
var bannerWords = [][]string{
	{"matrix"},
	{"coordinate", "array"},
	{"integer", "real", "double", "unsigned-integer", "pattern"},
	{"general", "symmetric", "skew-symmetric", "hermitian"},
}

func parseBanner(banner string, line int64) (m marketHeader, err error) {
	words := strings.FieldsFunc(strings.ToLower(bannerPattern.ReplaceAllString(banner, "")), func(r rune) bool {
		return unicode.IsSpace(r) || r == ',' || r == ';'
	})
	for k, allowed := range bannerWords {
		if k == len(words) {
			return m, errorAt(line, "found the end of the banner, expected %s", strings.Join(allowed, " or "))
		}
		if !slices.Contains(allowed, words[k]) {
			return m, errorAt(line, "found %s in the banner, expected %s", quote([]byte(words[k])), strings.Join(allowed, " or "))
		}
	}
	m.coordinate, m.pattern = words[1] == "coordinate", words[2] == "pattern"
	m.symmetry = map[string]symmetry{"symmetric": symmetric, "hermitian": symmetric, "skew-symmetric": skewSymmetric}[words[3]]
	if m.pattern && !m.coordinate {
		return m, errorAt(line, `found "array pattern" in the banner, expected a pattern in coordinate form`)
	}
	return m, nil
}

func (p *parser) marketHeader() (m marketHeader, err error) {
	if p.head.banner == "" {
		return m, p.unexpected("the banner %%%%MatrixMarket")
	}
	if m, err = parseBanner(p.head.banner, p.head.bannerLine); err != nil {
		return m, err
	}
	if m.shape, err = p.shape(); err != nil {
		return m, err
	}
	if m.symmetry != general && m.rows != m.cols {
		return m, p.errorf("found the sizes %v, expected a square matrix as the banner gives a symmetry", m.shape)
	}
	switch n := uint64(m.rows); {
	case m.coordinate:
		p.skipSeparators()
		m.count, err = p.natural("count of entries", 0, math.MaxInt64)
	case m.symmetry == general:
		m.count = uint64(m.size())
	case m.symmetry == symmetric:
		m.count = n * (n + 1) / 2
	default:
		m.count = n * (n - 1) / 2
	}
	return m, err
}

func (p *parser) matrixMarket() (*tiles.Matrix, error) {
	m, err := p.marketHeader()
	if err != nil {
		return nil, err
	}
	a, err := p.newMatrix(m.shape)
	switch {
	case err != nil:
		return nil, err
	case m.coordinate:
		return a, p.coordinates(m, p.scatter(a, DuplicatesSum, 1))
	case m.symmetry == general:
		return a, p.entries(int64(m.count), m.shape, newColumnFiller(a).put)
	}
	return a, p.entries(int64(m.count), m.shape, (&triangleFiller{a: a, symmetry: m.symmetry}).put)
}

// coordinates passes each entry to put, and its mirror image if it has one.
func (p *parser) coordinates(m marketHeader, put putter) error {
	if m.symmetry == general {
		return p.triples(m.count, m.shape, m.pattern, put)
	}
	var below, above bool
	err := p.triples(m.count, m.shape, m.pattern, func(i, j int, value uint64) error {
		if i == j && m.symmetry == skewSymmetric && p.field.Reduce(value) != 0 {
			return errors.New("found an entry on the diagonal, expected none in a skew-symmetric matrix")
		}
		if err := put(i, j, value); err != nil || i == j {
			return err
		}
		below, above = below || i > j, above || i < j
		return put(j, i, m.symmetry.mirror(p.field, value))
	})
	if below && above {
		p.notef(p.head.bannerLine, "mirrored the entries of both triangles; if the file lists the whole matrix, its banner should say general")
	}
	return err
}
