package emit

import (
	"io"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
)

// WriteTriples writes a line "i j value" for each nonzero entry, with indices from 1.
func (m *Matrix) WriteTriples(w io.Writer, header, footer string) error {
	if m.dense != nil {
		return m.WriteLines(w, Layout{Header: header, Footer: footer, Append: func(text []byte, run Run) []byte {
			for k, word := range run.Words {
				if word != 0 {
					text = appendTriple(text, run.Line, run.First+k, word)
				}
			}
			return text
		}})
	}
	p := m.pipeline(w, header, m.count, m.spellTriples)
	b, load := p.spare(), 0
	for e := range m.listed {
		if b.listed, load = append(b.listed, e), load+3+weight(e.Rat); load < batchSize {
			continue
		}
		p.start()
		if b, load = p.spare(), 0; p.err != nil {
			break
		}
	}
	p.start()
	return p.finish(footer)
}

func (m *Matrix) spellTriples(b *batch) {
	b.count = int64(len(b.listed))
	for _, e := range b.listed {
		if !m.Rational() {
			b.text = appendTriple(b.text, e.Row, e.Col, e.Word)
			continue
		}
		b.text = number.Append(b.text, []uint64{uint64(e.Row) + 1, uint64(e.Col) + 1}, ' ')
		b.text = append(b.speller.append(b.text, e.Word, e.Rat), '\n')
	}
}

func appendTriple(text []byte, i, j int, value uint64) []byte {
	text = number.Append(text, []uint64{uint64(i) + 1, uint64(j) + 1, value}, ' ')
	text[len(text)-1] = '\n'
	return text
}
