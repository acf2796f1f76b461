package plain

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
)

// WriteTables prints rows of cells in aligned columns, with an empty line
// between tables. It is for a writer that keeps its first error.
func WriteTables(out io.Writer, tables ...[][]string) {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for i, rows := range tables {
		if i > 0 {
			fmt.Fprintln(w)
		}
		for _, cells := range rows {
			fmt.Fprintln(w, strings.Join(cells, "\t"))
		}
	}
	_ = w.Flush()
}
