package emit

import (
	"io"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/ordered"
)

// batchSize is the words that one goroutine spells at a time.
const batchSize = 1 << 16

// A batch is a stretch of entries on its way to text.
type batch struct {
	start, count int64   // among all the entries, in the order of writing
	listed       []Entry // unless they come from a dense matrix
	scratch      Run
	speller      speller
	text         []byte
}

// A pipeline spells batches side by side and writes them in order. After a
// failure it does nothing.
type pipeline struct {
	Settings
	w           io.Writer
	queue       *ordered.Queue[batch]
	spell       func(*batch)
	done, total int64
	err         error
}

func (m *Matrix) pipeline(w io.Writer, header string, total int64, spell func(*batch)) *pipeline {
	p := &pipeline{Settings: m.Settings, w: w, queue: ordered.New[batch](m.Workers), spell: spell, total: total}
	_, p.err = io.WriteString(w, header)
	return p
}

// spare returns an empty batch, to be filled and then started.
func (p *pipeline) spare() *batch {
	if p.queue.Full() {
		p.writeOldest()
	}
	b := p.queue.Spare()
	b.listed, b.text = b.listed[:0], b.text[:0]
	return b
}

func (p *pipeline) start() { p.queue.Start(p.spell) }

func (p *pipeline) writeOldest() {
	b := p.queue.Take()
	if p.err == nil {
		p.err = p.Context.Err()
	}
	if p.err == nil {
		_, p.err = p.w.Write(b.text)
		p.done += b.count
		p.Progress(p.done, p.total)
	}
}

func (p *pipeline) finish(footer string) error {
	for p.queue.Len() > 0 {
		p.writeOldest()
	}
	if p.err == nil {
		_, p.err = io.WriteString(p.w, footer)
	}
	return p.err
}
