package matio

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/npy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
)

// A layout is how one format spells a matrix, line by line. A line is a row,
// unless the format goes by columns.
type layout struct {
	header, footer string
	byColumns      bool
	emptyLines     bool // a line with no entries is written too

	// appendRun spells the entries of a line from the given one on.
	appendRun func(text []byte, line, first int, values []uint64) []byte
}

func layoutOf(a *tiles.Matrix, format Format) layout {
	switch format {
	case CSV:
		return tableLayout(a, ',')
	case MTX:
		return layout{
			header:    fmt.Sprintf("%s%d %d\n", marketBanner("array", a.Field()), a.Rows(), a.Cols()),
			byColumns: true,
			appendRun: func(text []byte, _, _ int, values []uint64) []byte { return number.Append(text, values, '\n') },
		}
	case SMS:
		return layout{header: fmt.Sprintf("%d %d M\n", a.Rows(), a.Cols()), footer: "0 0 0\n", appendRun: appendTriples}
	case NPY:
		return layout{header: string(npy.AppendHeader(nil, a.Rows(), a.Cols(), fitsInt64(a.Field()))), appendRun: appendWords}
	case Brackets:
		return bracketLayout(a)
	}
	return tableLayout(a, ' ')
}

func fitsInt64(field tiles.Field) bool { return field.Modulus() <= math.MaxInt64 }

func marketBanner(form string, field tiles.Field) string {
	entries := "integer"
	if !fitsInt64(field) {
		entries = "unsigned-integer" // or SciPy overflows
	}
	return fmt.Sprintf("%%%%MatrixMarket matrix %s %s general\n%% Field: %v\n", form, entries, field)
}

func tableLayout(a *tiles.Matrix, separator byte) layout {
	l := layout{appendRun: func(text []byte, _, first int, values []uint64) []byte {
		if text = number.Append(text, values, separator); first+len(values) == a.Cols() {
			text[len(text)-1] = '\n'
		}
		return text
	}}
	switch s := shapeOf(a); {
	case s.size() == 0:
		l.header = fmt.Sprintf("%s\n# empty, %v\n", rowsMark, s)
	case !readsAsRows(a):
		l.header = rowsMark + "\n"
	}
	return l
}

// readsAsRows puts the bare rows of a to the test that reading would.
func readsAsRows(a *tiles.Matrix) bool {
	if a.Cols() != 2 && a.Cols() != 3 {
		return true
	}
	var s survey
	i := 0
	for ; i < a.Rows() && !s.settled(); i++ {
		for j := range a.Cols() {
			s.add(a.At(i, j), true)
		}
		s.endLine()
	}
	return s.guess(i == a.Rows(), outline{}, DuplicatesDefault).format == Rows
}

// bracketLayout writes JSON, one row a line.
func bracketLayout(a *tiles.Matrix) layout {
	appendRun := func(text []byte, line, first int, values []uint64) []byte {
		if first == 0 && line > 0 {
			text = append(text, ",\n "...)
		}
		if first == 0 {
			text = append(text, '[')
		}
		switch text = number.Append(text, values, ','); {
		case len(values) == 0:
			text = append(text, ']')
		case first+len(values) == a.Cols():
			text[len(text)-1] = ']'
		}
		return text
	}
	return layout{header: "[", footer: "]\n", emptyLines: true, appendRun: appendRun}
}

func appendTriples(text []byte, line, first int, values []uint64) []byte {
	for k, value := range values {
		if value != 0 {
			text = appendTriple(text, line, first+k, value)
		}
	}
	return text
}

func appendTriple(text []byte, i, j int, value uint64) []byte {
	text = number.Append(text, []uint64{uint64(i) + 1, uint64(j) + 1, value}, ' ')
	text[len(text)-1] = '\n'
	return text
}

func appendWords(data []byte, _, _ int, values []uint64) []byte {
	for _, value := range values {
		data = binary.LittleEndian.AppendUint64(data, value)
	}
	return data
}
