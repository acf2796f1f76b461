package formats

import (
	"github.com/pluqpar/pluqpar/tiles/matio/internal/lex"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// A firstColumn tells whether the lines count up from 0 or 1, as an index does.
type firstColumn struct {
	start        uint64
	irregular    bool
	secondQuoted bool // the second line starts with a quote
}

func (c *firstColumn) take(p *parse.Parser, row int) {
	if row == 1 {
		c.secondQuoted = p.Text()[0] == '"'
	}
	if c.irregular = c.irregular || p.Kind() != lex.Natural; c.irregular {
		return
	}
	if row == 0 {
		c.start = p.Value()
	}
	c.irregular = c.start > 1 || p.Value() != c.start+uint64(row)
}

func (c *firstColumn) warn(p *parse.Parser, rows int) {
	switch h := p.Head; {
	case h.Labels == parse.CountingLabels && c.irregular:
		p.Warnf(h.Body.Line, "took the first column for an index, although it does not count the rows; if it is data, put # before the header")
	case h.Labels != parse.NoLabels, h.Forced, h.Sign.Number > 0, rows < 2:
	case h.First.QuotesOnlyFirst() && !c.irregular:
		p.Warnf(h.Body.Line, "read the first column as data, although it alone is in quotes and counts the rows; "+
			"if it is an index, save the table without it, and if not, add --from rows")
	case h.First.QuotesAll() && !c.secondQuoted, h.First.NumbersColumns() && !h.Titled:
		p.Warnf(h.Body.Line, "read the first line as a row, although it looks like the numbers of the columns; "+
			"if it is a header, put # in front, and if not, add --from rows")
	case h.ShortHeader > 0 && !c.irregular:
		p.Warnf(h.ShortHeader, "read the first column as data, although it counts the rows and has no name; "+
			"if it is an index, save the table without it, and if not, put # before this line")
	}
}

// skipLabel takes the cell of an index column.
func skipLabel(p *parse.Parser) {
	switch p.Head.Labels {
	case parse.NoLabels:
	case parse.OneWordLabels, parse.CountingLabels:
		p.Next()
		p.SkipSeparators()
	case parse.SeparatedLabels:
		for !p.Kind().IsSeparator() && !p.Kind().EndsLine() {
			p.Next()
		}
		if p.Kind().IsSeparator() {
			p.Next()
		}
	}
}
