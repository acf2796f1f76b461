package cli

import (
	"encoding/json"
	"fmt"
	"io"
)

// A Report is a command's result. With --json it is printed by its JSON tags.
type Report interface {
	// WriteText need not check for errors: w keeps the first.
	WriteText(w io.Writer)
}

// An Element of Z/pZ, or p, is a string in JSON, because it may pass 2⁵³.
type Element uint64

// MarshalText spells e in decimal.
func (e Element) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "%d", uint64(e)), nil }

// A Heading is how the JSON of a report on a matrix begins.
type Heading struct {
	Modulus Element `json:"modulus"`
	Rows    int     `json:"rows"`
	Cols    int     `json:"cols"`
}

// Heading returns the heading for a matrix of this shape.
func (s Shape) Heading() Heading { return Heading{Element(s.Field.Modulus()), s.Rows, s.Cols} }

// A RankReport is how the report of an elimination begins.
type RankReport struct {
	Heading
	Rank int `json:"rank"`
}

// WriteText writes the rank alone.
func (r RankReport) WriteText(w io.Writer) { fmt.Fprintln(w, r.Rank) }

// Print writes r to the path of -o, or to standard output.
func (a *App) Print(r Report) error { return a.PrintTo(a.Flags.Output, r) }

// PrintTo is Print for a command that puts something else at the path of -o:
// it passes "" for standard output.
func (a *App) PrintTo(path string, r Report) error {
	return WriteTo(path, func(w io.Writer) error {
		if !a.Flags.JSON {
			r.WriteText(w)
			return nil
		}
		object, err := json.Marshal(r)
		if err != nil {
			return err
		}
		return a.endJSON(w, object[:len(object)-1])
	})
}

// endJSON writes the text of an object that is still open, then the keys that
// every result may have, and closes it.
func (a *App) endJSON(w io.Writer, text []byte) error {
	ending, err := json.Marshal(struct {
		Method   Method   `json:"method,omitempty"`
		Warnings []string `json:"warnings,omitempty"`
	}{a.Method, a.Warnings})
	if err != nil {
		return err
	}
	if string(ending) != "{}" {
		text = append(text, ',')
	}
	_, err = fmt.Fprintf(w, "%s%s\n", text, ending[1:])
	return err
}
