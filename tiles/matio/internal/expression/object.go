package expression

import (
	"strings"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// A member's word runs on into its value, unless a space or a bracket follows the colon.
var member = lazy.Compile(`^"(\w+)":(.*)$`)

func (w *walker) atMember() bool { return w.Kind() == lex.Word && member().Match(w.Text()) }

// object takes the open JSON object in which the command prints a matrix, with its keys in any order.
func (w *walker) object() error {
	line, values := w.Line(), map[string]string{}
	for w.inObject = true; !w.Is('}'); w.SkipGaps() {
		if !w.atMember() {
			return w.Unexpected(`a key of the JSON object, or "}"`)
		}
		match := member().FindStringSubmatch(string(w.Text()))
		key := match[1]
		if _, again := values[key]; again {
			return w.Errorf("found %q again, expected each key once", key)
		}
		if key == "warnings" { // they come last, and their text is not made of tokens
			if _, _, err := w.rest(); err != nil {
				return err
			}
			break
		}
		w.Next()
		value, err := w.value(key)
		if err != nil {
			return err
		}
		values[key] = strings.Trim(match[2]+value, `"`)
		if p := values[key]; key == "modulus" && p != "0" { // rationals may be reduced
			if err := w.nameModulus(p); err != nil {
				return err
			}
		}
	}
	w.Next()
	if _, ok := values["entries"]; !ok {
		return parse.ErrorAt(line, `found a JSON object with no "entries", expected a matrix as --json prints it, or a list of rows`)
	}
	if s, ok := parse.ShapeOf(values["rows"], values["cols"]); ok && min(s.Rows, s.Cols) >= 0 {
		w.Head.Stated.Shape, w.Head.Stated.Line = s, line
	}
	return nil
}

// value takes what follows a key's word.
func (w *walker) value(key string) (string, error) {
	switch w.skipSpace(); key {
	case "entries":
		return "", w.list()
	case "modulus", "rows", "cols", "method":
	default:
		w.notef(w.Line(), "ignored the key %q", key)
	}
	return w.phrase()
}
