package matio

import (
	"bytes"
	"cmp"
	"regexp"
	"strconv"

	"github.com/pluqpar/pluqpar/tiles"
)

// A namedModulus is a modulus as the file writes it.
type namedModulus struct {
	text string
	line int64
}

// mostModuli bounds the memory that comments can take.
const mostModuli = 16

// commentOpening is how much of a comment is looked at.
const commentOpening = 256

var (
	fieldPattern = regexp.MustCompile(`(?i)^[%#\s]*Field\s*:\s*GF\s*\(\s*([^)]*?)\s*\)`)
	// A remark such as "the rank is 5 modulo 3" names no modulus.
	linboxPattern = regexp.MustCompile(`(?i)^[%#\s]*(?:.*\b(?:linbox|givaro|modular|field).*\s)?modulo\s+(\d+)\b`)
)

func modulusInComment(comment []byte) (string, bool) {
	comment = bytes.Join(bytes.Fields(comment[:min(len(comment), commentOpening)]), []byte(" ")) // no-break spaces too
	for _, pattern := range []*regexp.Regexp{fieldPattern, linboxPattern} {
		if match := pattern.FindSubmatch(comment); match != nil {
			return string(match[1]), true
		}
	}
	return "", false
}

// settleField checks the file's moduli against the caller's and each other.
func (r *reading) settleField(moduli []namedModulus) error {
	origin := "given with -p"
	for _, named := range moduli {
		p, err := strconv.ParseUint(named.text, 10, 64)
		switch {
		case r.field == tiles.Field{}:
			if r.field, _ = tiles.NewField(p); err != nil || r.field == (tiles.Field{}) {
				return errorAt(named.line, "found the modulus %s, expected a prime below 2^64", quote([]byte(named.text)))
			}
			origin = "on line " + strconv.FormatInt(named.line, 10)
		case err != nil:
			return errorAt(named.line, "found the modulus %s, expected %d as %s", quote([]byte(named.text)), r.field.Modulus(), origin)
		case p != r.field.Modulus():
			return errorAt(named.line, "found the modulus %d, expected %d as %s", p, r.field.Modulus(), origin)
		}
	}
	if r.field == (tiles.Field{}) {
		return ErrNoModulus
	}
	return nil
}

// standIn lets the passes that look for the modulus tell numbers from words.
var standIn, _ = tiles.NewField(1<<64 - 59)

func (r *reading) fieldSoFar() tiles.Field { return cmp.Or(r.field, standIn) }
