package expression

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// The trailers that systems print, with a space between any two tokens. Their
// groups are the rows m, the columns n and the modulus p.
var trailers = []lazy.Pattern{
	called(`\* ?(?:Mod \( 1 , (?P<p>[^ ]+) \)|Z \( (?P<p>[^ ]+) \) \^0|One \( GF \( (?P<p>[^ ]+) \) \))[ ;]*`), // times the field's one
	called(`mod(?:ulo)? (?P<p>\d+)[ ;:]*`),
	called(`(?P<m>\d+) (?P<n>\d+) o\d+ : Matrix \w+ <-+ \w+`), // Macaulay2, with its exponents a line above
	called(`ZZ (?P<m>\d+) ZZ (?P<n>\d+) o\d+ : Matrix \( -+ \) <-+ \( -+ \) (?P<p>\d+) \d+`),
	called("[>`]+"),
}

var remainder = lazy.Compile(`^%\s*(\d+)\s*$`) // in Python

var laterResult = lazy.Compile(`^%\d+ =`)

// trailer reads to the end, and heeds or reports what it meets.
func (w *walker) trailer() error {
	if w.atWord("~") && w.form == flat && w.calls == 0 {
		w.column = true
		w.Next()
	}
	if w.Kind() == lex.Comment {
		if match := remainder().FindSubmatch(w.Text()); match != nil && (w.Ring.Rational || string(match[1]) != strconv.FormatUint(w.Ring.Field.Modulus(), 10)) {
			w.warnf(w.Line(), "took %s for a comment, and did not reduce the entries by it", parse.Quote(w.Text()))
		}
	}
	for w.SkipGaps(); w.atWord(":"); w.SkipGaps() {
		w.Next()
	}
	if w.atCloser() {
		return w.Errorf("found %s, expected no more closing brackets than opening ones", parse.Quote(w.Text()))
	}
	line, first, ahead := w.Line(), string(w.Text()), string(w.Ahead())
	operator := w.Kind() == lex.Word && strings.ContainsAny(first[:1], "~'^.*/")
	text, hasNumbers, err := w.rest()
	if err != nil {
		return err
	}
	for _, comment := range w.Comments() {
		if laterResult().MatchString(comment.Text) {
			w.warnf(comment.Number, "read the first result, and ignored %s", parse.Quote(comment.Text))
			break
		}
	}
	if understood, err := w.heedTrailer(text, line); understood || first == "" {
		return err
	}
	if operator {
		return parse.ErrorAt(line, "found the operator %s, expected a matrix with nothing left to compute", parse.Quote(first))
	}
	if w.notef(line, "ignored what follows the matrix, from %s on", parse.Quote(ahead)); hasNumbers && w.bareRows && w.calls == 0 || first == "+" || first == "-" || first == "@" {
		w.warnf(line, "%s may belong to the matrix, and was not read", parse.Quote(ahead))
	}
	return nil
}

// rest takes all that is left, and returns its first tokens.
func (w *walker) rest() (opening string, hasNumbers bool, err error) {
	const enough = 256
	var text []byte
	for ; w.Kind() != lex.End; w.Next() {
		hasNumbers = hasNumbers || w.Kind().IsNumber()
		if len(text) < enough && w.Kind() != lex.Tab && !w.Kind().EndsLine() {
			text = append(append(text, w.Text()...), ' ')
		}
	}
	return string(bytes.TrimSpace(text)), hasNumbers, w.Failure()
}

func (w *walker) heedTrailer(text string, line int64) (understood bool, err error) {
	for _, pattern := range trailers {
		match := pattern().FindStringSubmatch(text)
		if match == nil {
			continue
		}
		groups := map[string]string{}
		for k, name := range pattern().SubexpNames() {
			groups[name] += match[k]
		}
		if s, ok := parse.ShapeOf(groups["m"], groups["n"]); ok {
			w.sides = s
		}
		if groups["p"] != "" {
			err = w.NameModulus(groups["p"], line)
		}
		return true, err
	}
	return false, nil
}
