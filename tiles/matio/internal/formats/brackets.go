package formats

import (
	"fmt"
	"io"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/emit"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/expression"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

var flintPattern = lazy.Compile(`(?i)^<\s*(\d+)\s*x\s*(\d+)\s+integer\s+matrix(?:\s+mod\s+(\d+))?\s*>`)

// DetectBrackets recognises the start of an expression, or FLINT's header <2 x 2 integer matrix mod 7>.
func DetectBrackets(r *parse.Reading, line parse.Line) (parse.Sign, error) {
	match := flintPattern().FindStringSubmatch(line.Text)
	if match == nil {
		offset, ok := expression.Start(line.Text)
		if ok {
			r.Head.Body.Offset += int64(offset)
		}
		return startsIf(ok), nil
	}
	s, ok := parse.ShapeOf(match[1], match[2])
	if !ok {
		return parse.None, fmt.Errorf("found %s, expected sides of at most %d", parse.Quote(match[0]), tiles.MaxSide)
	}
	r.Head.Body.Offset += int64(len(match[0]))
	if r.Head.Stated.Shape, r.Head.Stated.Line = s, line.Number; match[3] != "" {
		return parse.Starts, r.NameModulus(match[3], line.Number)
	}
	return parse.Starts, nil
}

// ReadBrackets reads JSON, and what computer algebra systems print.
func ReadBrackets(r *parse.Reading) error {
	if flintPattern().MatchString(r.Head.Opening) {
		return expression.ReadRows(r)
	}
	return expression.Read(r)
}

// WriteBrackets writes JSON, one row a line. Rationals are strings.
func WriteBrackets(w io.Writer, m *emit.Matrix) error {
	appendRun := func(text []byte, run emit.Run) []byte {
		if run.First == 0 && run.Line > 0 {
			text = append(text, ",\n "...)
		}
		if run.First == 0 {
			text = append(text, '[')
		}
		switch text = run.AppendJSON(text); {
		case len(run.Words) == 0:
			text = append(text, ']')
		case run.EndsLine:
			text[len(text)-1] = ']'
		}
		return text
	}
	return m.WriteLines(w, emit.Layout{Header: "[", Footer: "]\n", EmptyLines: true, Append: appendRun})
}
