package progress

import (
	"fmt"
	"math"
	"strings"
	"sync/atomic"
	"time"

	"github.com/pluqpar/pluqpar/internal/memlimit"
)

const (
	maxCells = 30
	minCells = 5
	// minFraction is the least progress from which a time is worth predicting.
	minFraction = 0.002
)

// A Bar shows how far one stage has come. Updates only store a number, so any
// goroutine may make them often. A nil Bar does nothing.
type Bar struct {
	console  *Console
	label    string
	start    time.Time
	fraction atomic.Uint64 // the bits of a float64
	bytes    atomic.Int64  // shown when the total is unknown
}

// Set records the fraction done, from 0 to 1.
func (b *Bar) Set(fraction float64) {
	if b != nil && fraction >= 0 {
		b.fraction.Store(math.Float64bits(min(fraction, 1)))
	}
}

// SetBytes records the bytes done. A total that is not positive is unknown.
func (b *Bar) SetBytes(done, total int64) {
	if total > 0 {
		b.Set(float64(done) / float64(total))
	} else if b != nil {
		b.bytes.Store(done)
	}
}

// Stop erases the bar.
func (b *Bar) Stop() {
	if b != nil {
		b.console.stop(b)
	}
}

// render returns the bar's line, of at most width columns.
func (b *Bar) render(elapsed time.Duration, width int) string {
	line := b.label + "  "
	fraction := math.Float64frombits(b.fraction.Load())
	switch bytes := b.bytes.Load(); {
	case fraction >= minFraction:
		left := time.Duration(float64(elapsed) * (1 - fraction) / fraction)
		status := fmt.Sprintf("%3d%%  %s left", int(100*fraction), clock(left+time.Second-1))
		if cells := min(maxCells, width-len(line)-len(status)-len("[] ")); cells >= minCells {
			line += fmt.Sprintf("[%-*s] ", cells, strings.Repeat("=", int(fraction*float64(cells))))
		}
		line += status
	case bytes > 0:
		line += memlimit.FormatSize(uint64(bytes)) + " in " + clock(elapsed)
	default:
		line += clock(elapsed) + " so far"
	}
	return fmt.Sprintf("%.*s", width, line)
}

func clock(d time.Duration) string {
	seconds := int64(d / time.Second)
	if seconds >= 3600 {
		return fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	}
	return fmt.Sprintf("%d:%02d", seconds/60, seconds%60)
}
