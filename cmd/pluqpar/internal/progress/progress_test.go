package progress

import (
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestRender(t *testing.T) {
	for _, c := range []struct {
		update func(*Bar)
		width  int
		want   string
	}{
		{func(b *Bar) { b.Set(math.NaN()) }, 79, "reading  1:00 so far"},
		{func(b *Bar) { b.SetBytes(3<<20, -1) }, 79, "reading  3 MiB in 1:00"},
		{func(b *Bar) { b.SetBytes(1, 2) }, 37, "reading  [=====     ]  50%  1:00 left"},
		{func(b *Bar) { b.Set(1.0 / 128) }, 30, "reading    0%  2:07:00 left"},
		{func(b *Bar) { b.Set(7) }, 13, "reading  100%"},
	} {
		bar := &Bar{label: "reading"}
		c.update(bar)
		if got := bar.render(time.Minute, c.width); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

// screen returns what a terminal shows after output.
func screen(output string) string {
	lines := strings.Split(output, "\n")
	for i, line := range lines {
		shown := ""
		for pass := range strings.SplitSeq(line, "\r") {
			shown = pass + shown[min(len(pass), len(shown)):]
		}
		lines[i] = strings.TrimRight(shown, " ")
	}
	return strings.Join(lines, "\n")
}

func TestBarStaysBelowTheLinesAndLeavesNoTrace(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		c := &Console{out: &out, columns: func() int { return 80 }}
		expectAfter := func(wait time.Duration, want string) {
			t.Helper()
			time.Sleep(wait)
			c.mu.Lock()
			defer c.mu.Unlock()
			if got := screen(out.String()); got != want {
				t.Errorf("the screen shows %q, want %q", got, want)
			}
		}
		bar := c.Start("working")
		expectAfter(firstDraw/2, "")
		expectAfter(time.Second, "working  0:01 so far")
		c.Println("note")
		expectAfter(time.Second, "note\nworking  0:02 so far")
		bar.Stop()
		expectAfter(time.Second, "note\n")
		c.Start("more")
		expectAfter(time.Second, "note\nmore  0:00 so far")
		c.Close()
		expectAfter(time.Second, "note\n")
	})
}

func TestNoBarInALog(t *testing.T) {
	var out strings.Builder
	bar := (&Console{out: &out}).Start("working")
	bar.Set(0.5)
	bar.SetBytes(1, 0)
	bar.Stop()
	if bar != nil || out.Len() > 0 {
		t.Errorf("a log got the bar %v and the text %q", bar, out.String())
	}
}
