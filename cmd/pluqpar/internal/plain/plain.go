// Package plain formats names and times for people to read.
package plain

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
)

const maxNameLength = 80

// Text spells out, as Go would, whatever in s is not visible text. The result
// cannot steer a terminal, break a line or make XML ill-formed; markup in it
// is still the caller's to escape.
func Text(s string) string {
	var b strings.Builder
	for _, r := range s {
		if unicode.IsGraphic(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return b.String()
}

// Name is Text, cut to a length that suits a label.
func Name(s string) string { return Clip(Text(s), maxNameLength) }

// Clip cuts s to at most length characters, the last of which then says so.
func Clip(s string, length int) string {
	if runes := []rune(s); len(runes) > length {
		return string(runes[:length-1]) + "…"
	}
	return s
}

// Duration gives d to at least three significant digits.
func Duration(d time.Duration) string {
	if d < time.Microsecond {
		return fmt.Sprintf("%d ns", d)
	}
	unit, symbol := Unit(d)
	value := float64(d) / float64(unit)
	decimals := max(2-int(math.Log10(value)), 0)
	return fmt.Sprintf("%.*f %s", decimals, value, symbol)
}

// Seconds is Duration for a number of seconds.
func Seconds(s float64) string { return Duration(time.Duration(math.Round(s * float64(time.Second)))) }

// Unit returns the largest of ns, µs, ms and s that d reaches.
func Unit(d time.Duration) (unit time.Duration, symbol string) {
	switch {
	case d >= time.Second:
		return time.Second, "s"
	case d >= time.Millisecond:
		return time.Millisecond, "ms"
	case d >= time.Microsecond:
		return time.Microsecond, "µs"
	}
	return time.Nanosecond, "ns"
}

// Percent gives part as a share of whole, and of nothing as 0.
func Percent(part, whole time.Duration) string {
	return fmt.Sprintf("%.1f%%", 100*float64(part)/float64(max(whole, 1)))
}

// Count gives a number with its noun, which takes an s in the plural.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
