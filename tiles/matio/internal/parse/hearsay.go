package parse

import (
	"slices"
	"strconv"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
)

// hearsay is what people wrote around the data, in words that may be about the
// matrix or about something else. It is never used, and only warned of when
// nothing of one kind agrees with what was read.
type hearsay struct {
	moduli, shapes, rows, cols []claim
}

// A claim is a piece of a line, and the numbers in it.
type claim struct {
	Line
	numbers []string
}

var (
	modulusWords = patterns(
		`(?i)\b(?:GF|FiniteField|Zmod) ?\( ?(\d+(?:\^\d+)?) ?[,)]`,
		`(?i)\bover (?:F_?|GF|ZZ?/|Z_)[{(]?(\d+(?:\^\d+)?)`,
		`(?i)(?:^|[^\d ] ?)\bmod(?:ulo|ulus)? ?[:=]? ?(\d+)(?:$|[^\w^*.+-]|\.(?:$| ))`, // not "5 mod 3"
		`(?i)^[%# ]*(?:p|prime|field|characteristic) ?:?[:=] ?(\d+);?$`,
	)
	shapeWords = patterns(
		`(?i)(?:^|[^\w.^])(\d+)(?: ?[x×] ?| by |-by-)(\d+)\b`,
		`(?i)\b(?:shape|size|dim\w*) ?[:=]? ?[(\[]?(\d+),? (\d+)[)\]]?$`,
	)
	rowWords    = patterns(`(?i)\bn?rows ?[:=] ?(\d+)\b`, `(?i)\b(\d+) rows\b`)
	columnWords = patterns(`(?i)\bn?col(?:umn)?s ?[:=] ?(\d+)\b`, `(?i)\b(\d+) col(?:umn)?s\b`)
)

func (h *hearsay) takeModulus(line Line) { h.moduli = claims(h.moduli, line, modulusWords) }

func (h *hearsay) takeShape(line Line) {
	h.shapes, h.rows, h.cols = claims(h.shapes, line, shapeWords), claims(h.rows, line, rowWords), claims(h.cols, line, columnWords)
}

func claims(list []claim, line Line, words []lazy.Pattern) []claim {
	const most = 64
	for _, pattern := range words {
		for _, match := range pattern().FindAllStringSubmatch(line.Text, max(most-len(list), 0)) {
			list = append(list, claim{line, match[1:]})
		}
	}
	return list
}

func (h *hearsay) check(r *Reading) {
	contradicts := func(list []claim, want ...string) bool {
		return len(list) > 0 && !slices.ContainsFunc(list, func(c claim) bool { return slices.Equal(c.numbers, want) })
	}
	modulus, field := "0", "the rationals"
	if !r.Ring.Rational {
		modulus, field = strconv.FormatUint(r.Ring.Field.Modulus(), 10), r.Ring.Field.String()
	}
	if contradicts(h.moduli, modulus) && !r.fieldNamed {
		r.Warnf(h.moduli[0].Number, "%s speaks of the modulus %s, and the matrix was read over %s", Quote(h.moduli[0].Text), h.moduli[0].numbers[0], field)
	}
	if r.sized || r.Head.Stated.Line > 0 {
		return
	}
	rows, cols := strconv.Itoa(r.shape.Rows), strconv.Itoa(r.shape.Cols)
	var wrong []claim
	switch {
	case contradicts(h.shapes, rows, cols):
		wrong = h.shapes
	case contradicts(h.rows, rows):
		wrong = h.rows
	case contradicts(h.cols, cols):
		wrong = h.cols
	default:
		return
	}
	r.Warnf(wrong[0].Number, "%s gives a size that the %v matrix under it does not have", Quote(wrong[0].Text), r.shape)
}
