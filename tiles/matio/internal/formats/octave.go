package formats

import (
	"strconv"
	"strings"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// Octave names the text files of Octave's save.
const Octave = "octave"

var (
	octaveKey  = lazy.Compile(`^[#%]\s*([A-Za-z]+)\s*:\s*(.*?)[\s,;]*$`)
	octaveType = lazy.Compile(`^(?:(?:global|sparse|float|complex|bool|diagonal|permutation|u?int\d+|scalar|double_|sq_|null_) ?)*` +
		`(?:matrix|scalar|bool|range|string|cell|struct)$`)
)

// octaveComment splits "# rows: 3".
func octaveComment(text string) (key, value string) {
	match := octaveKey().FindStringSubmatch(strings.Join(strings.Fields(text), " "))
	if match == nil {
		return "", ""
	}
	return strings.ToLower(match[1]), match[2]
}

// DetectOctave recognises "# type: matrix" under "# name: A".
func DetectOctave(r *parse.Reading, line parse.Line) (parse.Sign, error) {
	key, value := octaveComment(line.Text)
	if key != "type" || !octaveType().MatchString(strings.ToLower(value)) {
		return parse.None, nil
	}
	before, _ := octaveComment(r.Head.Comment)
	return startsIf(before == "name" || r.Head.Format == Octave), nil
}

// ReadOctave reads a file of one variable.
func ReadOctave(r *parse.Reading) error {
	return r.Parse(func(p *parse.Parser) error {
		err := readOctaveHeader(p).variable(p)
		for _, comment := range p.Comments() {
			if key, second := octaveComment(comment.Text); key == "name" {
				_, first := octaveComment(p.Head.Comment)
				return parse.ErrorAt(comment.Number, "found the variable %s after %s, expected one matrix: save each to a file of its own",
					parse.Quote(second), parse.Quote(first))
			}
		}
		return err
	})
}

// An octaveHeader is the comments of a variable, by their keys.
type octaveHeader map[string]string

func readOctaveHeader(p *parse.Parser) octaveHeader {
	const most = 16
	h := octaveHeader{}
	for ; p.Kind() <= lex.Comment; p.Next() {
		if key, value := octaveComment(string(p.Text())); len(h) < most {
			h[key] = strings.ToLower(value)
		}
	}
	return h
}

// sides returns the numbers under the given keys.
func (h octaveHeader) sides(p *parse.Parser, rows, cols string) (parse.Shape, error) {
	s, ok := parse.ShapeOf(h[rows], h[cols])
	if !ok || min(s.Rows, s.Cols) < 0 {
		return s, p.Unexpected(`"# %s:" and "# %s:" with numbers from 0 to %d above it`, rows, cols, tiles.MaxSide)
	}
	return s, nil
}

func (h octaveHeader) variable(p *parse.Parser) error {
	kind := strings.TrimPrefix(h["type"], "global ")
	switch has := func(word string) bool { return strings.Contains(kind, word) }; {
	case kind == "":
		return p.Unexpected(`the comment "# type: matrix" above it, as Octave saves it`)
	case has("complex"), has("struct"), !has("matrix") && !has("scalar") && kind != "bool":
		return parse.ErrorAt(p.Head.Body.Line, "found a variable of the type %s, expected a real matrix", parse.Quote(kind))
	case !has("matrix"):
		return p.AllEntries(parse.Shape{Rows: 1, Cols: 1}, parse.ByRows)
	case has("permutation"):
		return h.permutation(p)
	case h["ndims"] == "2":
		s, err := p.Sizes()
		if err != nil {
			return err
		}
		return p.AllEntries(s, parse.ByColumns)
	case h["ndims"] != "":
		return parse.ErrorAt(p.Head.Body.Line, "found an array of %s dimensions, expected 2", parse.Quote(h["ndims"]))
	}
	s, err := h.sides(p, "rows", "columns")
	switch {
	case err != nil:
		return err
	case strings.Contains(kind, "sparse"):
		return h.sparse(p, s)
	case strings.Contains(kind, "diagonal"):
		return octaveDiagonal(p, s)
	}
	return p.AllEntries(s, parse.ByRows)
}

func (h octaveHeader) sparse(p *parse.Parser, s parse.Shape) error {
	count, err := strconv.ParseUint(h["nnz"], 10, 63)
	if err != nil {
		return p.Unexpected(`"# nnz:" with the number of entries above it`)
	}
	put, err := p.List(parse.Header{Shape: s, Order: parse.Once, Entries: int64(count), Base: 1})
	if err != nil {
		return p.Here(err)
	}
	return p.Triples(count, s, false, put)
}

func octaveDiagonal(p *parse.Parser, s parse.Shape) error {
	count, k := int64(min(s.Rows, s.Cols)), 0
	put, err := p.List(parse.Header{Shape: s, Order: parse.Distinct, Entries: count})
	if err != nil {
		return p.Here(err)
	}
	return p.Entries(count, s, func(values []uint64) error {
		for _, value := range values {
			if err := put(k, k, value); err != nil {
				return err
			}
			k++
		}
		return nil
	})
}

// permutation reads the row of each column's one, or with "# orient: r" the column of each row's.
func (h octaveHeader) permutation(p *parse.Parser) error {
	s, err := h.sides(p, "size", "size")
	if err != nil {
		return err
	}
	if h["orient"] != "c" && h["orient"] != "r" {
		return p.Unexpected(`"# orient: c" or "# orient: r" above it`)
	}
	put, err := p.List(parse.Header{Shape: s, Order: parse.Distinct, Entries: int64(s.Rows)})
	for k := 0; k < s.Rows && err == nil; k++ {
		var index int
		p.SkipGaps()
		switch index, err = p.Index("position", 1, s.Rows); {
		case err != nil:
		case h["orient"] == "c":
			err = put(index, k, 1)
		default:
			err = put(k, index, 1)
		}
	}
	if err != nil {
		return p.Here(err)
	}
	return p.ExpectEnd("a permutation of %d", s.Rows)
}
