package plain

import (
	"strings"
	"testing"
	"time"
)

func TestText(t *testing.T) {
	for text, want := range map[string]string{
		"PLUQ(F) × <b>'": "PLUQ(F) × <b>'",
		"a\x1b[2J\n\tb":  `a\x1b[2J\n\tb`,
		"\u202e\xff":     `\u202e` + "\ufffd",
	} {
		if got := Text(text); got != want {
			t.Errorf("Text(%q) = %q, want %q", text, got, want)
		}
	}
	if got, want := Name(strings.Repeat("é", 200)), strings.Repeat("é", 79)+"…"; got != want {
		t.Errorf("a long name is %q", got)
	}
}

func TestDuration(t *testing.T) {
	for d, want := range map[time.Duration]string{
		0: "0 ns", 999: "999 ns", 1000: "1.00 µs", 12_340: "12.3 µs", 123_400_000: "123 ms", time.Hour: "3600 s",
	} {
		if got := Duration(d); got != want {
			t.Errorf("%v gives %q, want %q", d, got, want)
		}
	}
}
