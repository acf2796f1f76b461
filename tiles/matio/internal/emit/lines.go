package emit

import (
	"io"
	"math/big"
	"slices"
)

// A Layout is how a format spells every entry of a matrix, line by line. A line
// is a row, unless the format goes by columns.
type Layout struct {
	Header, Footer string
	ByColumns      bool
	EmptyLines     bool // a line with no entries is written too
	Append         func(text []byte, run Run) []byte
}

// WriteLines writes every entry.
func (m *Matrix) WriteLines(w io.Writer, l Layout) error {
	lines, length := int64(m.Rows), int64(m.Cols)
	if l.ByColumns {
		lines, length = length, lines
	}
	if length == 0 {
		return m.writeEmptyLines(w, l, int(lines))
	}
	p := m.pipeline(w, l.Header, lines*length, func(b *batch) { m.spellLines(b, l, length) })
	if m.dense == nil {
		m.feedListed(p, l.ByColumns, length)
		return p.finish(l.Footer)
	}
	for start := int64(0); start < p.total && p.err == nil; { // whole lines, or part of one
		b := p.spare()
		if b.start, b.count = start, min(batchSize, length-start%length); length <= batchSize {
			b.count = min(batchSize/length*length, p.total-start)
		}
		start += b.count
		p.start()
	}
	return p.finish(l.Footer)
}

func (m *Matrix) writeEmptyLines(w io.Writer, l Layout, lines int) error {
	p := m.pipeline(w, l.Header, 0, func(b *batch) {
		for line := int(b.start); line-int(b.start) < batchSize && line < lines; line++ {
			b.text = l.Append(b.text, Run{Line: line, EndsLine: true})
		}
	})
	for start := int64(0); l.EmptyLines && start < int64(lines) && p.err == nil; start += batchSize {
		p.spare().start = start
		p.start()
	}
	return p.finish(l.Footer)
}

// feedListed cuts the positions into batches, each with the entries that it covers.
func (m *Matrix) feedListed(p *pipeline, byColumns bool, length int64) {
	entries := m.listed
	if byColumns {
		entries = m.transposed()
	}
	b, load := p.spare(), 0
	b.start = 0
	endAt := func(end int64) {
		b.count = end - b.start
		p.start()
		b, load = p.spare(), 0
		b.start = end
	}
	reach := func(place int64) {
		for place-b.start >= batchSize && p.err == nil {
			endAt(b.start + batchSize)
		}
	}
	for e := range entries {
		place := int64(e.Row)*length + int64(e.Col)
		if reach(place); p.err != nil {
			return
		}
		if b.listed, load = append(b.listed, e), load+weight(e.Rat); load >= batchSize {
			endAt(place + 1)
		}
	}
	if reach(p.total); p.err == nil {
		endAt(p.total)
	}
}

func (m *Matrix) spellLines(b *batch, l Layout, length int64) {
	all := m.gather(b, l.ByColumns, length)
	for k := 0; k < len(all.Words); {
		place := b.start + int64(k)
		run := Run{Line: int(place / length), First: int(place % length), speller: all.speller}
		n := min(len(all.Words)-k, int(length)-run.First)
		if run.Words, run.EndsLine = all.Words[k:k+n], run.First+n == int(length); run.speller != nil {
			run.rats = all.rats[k : k+n]
		}
		b.text, k = l.Append(b.text, run), k+n
	}
}

// gather returns all the entries of a batch, zeros included.
func (m *Matrix) gather(b *batch, byColumns bool, length int64) *Run {
	all, n := &b.scratch, int(b.count)
	all.Words = slices.Grow(all.Words[:0], n)[:n]
	if m.dense != nil {
		line, first, width := int(b.start/length), int(b.start%length), min(n, int(length))
		source := m.dense
		if byColumns {
			source, line, first = source.View(first, line, width, n/width).Transpose(), 0, 0
		}
		for k := range n / width {
			source.ReadRow(line+k, first, all.Words[k*width:][:width])
		}
		return all
	}
	if clear(all.Words); m.Rational() {
		all.rats, all.speller = append(all.rats[:0], make([]*big.Rat, n)...), &b.speller
	}
	for _, e := range b.listed {
		k := int64(e.Row)*length + int64(e.Col) - b.start
		if all.Words[k] = e.Word; e.Rat != nil {
			all.rats[k] = e.Rat
		}
	}
	return all
}
