// Package progress shares standard error between messages and a progress bar.
package progress

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"golang.org/x/term"
)

const (
	// firstDraw keeps quick runs free of flicker.
	firstDraw      = 300 * time.Millisecond
	redrawInterval = 200 * time.Millisecond
)

// A Console prints lines, and below them at most one bar. It is safe for
// concurrent use. It needs no escape sequences, only the carriage return.
type Console struct {
	out     io.Writer
	columns func() int // nil when out is no terminal

	mu     sync.Mutex
	bar    *Bar
	drawn  int // columns that the bar covers on the screen
	closed bool
}

// NewConsole returns a console that draws bars only if file is a terminal.
func NewConsole(file *os.File) *Console {
	c := &Console{out: file}
	if IsTerminal(file) && os.Getenv("TERM") != "dumb" {
		c.columns = func() int {
			if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
				return width
			}
			return 80
		}
	}
	return c
}

// IsTerminal reports whether a person is likely to be at the other end of file.
func IsTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// Println prints a line above the bar.
func (c *Console) Println(line string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.erase()
	fmt.Fprintln(c.out, line)
}

// Start shows a bar in place of any other. Off a terminal it returns nil,
// which is a bar that does nothing.
func (c *Console) Start(label string) *Bar {
	if c.columns == nil {
		return nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.bar = &Bar{console: c, label: label, start: time.Now()}
	c.drawAfter(firstDraw, c.bar)
	return c.bar
}

// Close erases the bar and allows no other. Lines can still be printed.
func (c *Console) Close() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.closed = true
	c.erase()
}

// drawAfter redraws bar for as long as it is the current one.
func (c *Console) drawAfter(delay time.Duration, bar *Bar) {
	time.AfterFunc(delay, func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		if c.bar != bar || c.closed {
			return
		}
		width := c.columns() - 1 // writing to the last column would wrap
		line := bar.render(time.Since(bar.start), width)
		fmt.Fprintf(c.out, "\r%-*s", min(c.drawn, width), line)
		c.drawn = utf8.RuneCountInString(line)
		c.drawAfter(redrawInterval, bar)
	})
}

func (c *Console) stop(bar *Bar) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.bar == bar {
		c.bar = nil
		c.erase()
	}
}

func (c *Console) erase() {
	if c.drawn > 0 {
		const echo = len("^C")
		fmt.Fprint(c.out, "\r"+strings.Repeat(" ", min(c.drawn+echo, c.columns()-1))+"\r")
		c.drawn = 0
	}
}
