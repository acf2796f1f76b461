package scaling

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/plain"
)

// Table returns the study as text, under a row of headings. The spread is how
// much longer the worst repeat took than the best.
func (s Study) Table() [][]string {
	rows := [][]string{{"workers", "source", "best", "spread", "speed-up", "efficiency", "serial fraction", "parallelism"}}
	if s.Weak {
		rows[0] = []string{"workers", "source", "best", "spread", "scaled speed-up", "efficiency", "matrix", "parallelism"}
	}
	for _, r := range s.Runs {
		spread, detail, parallelism := "-", "-", "-"
		if r.Repeats > 1 {
			spread = fmt.Sprintf("%.1f%% of %d", 100*(r.Worst/r.Seconds-1), r.Repeats)
		}
		if s.Weak {
			detail = fmt.Sprintf("%d x %d", r.Rows, r.Cols)
		} else if r.SerialFraction != nil {
			detail = fmt.Sprintf("%.4f", *r.SerialFraction)
		}
		if r.Parallelism > 0 {
			parallelism = fmt.Sprintf("%.1f", r.Parallelism)
		}
		rows = append(rows, []string{
			strconv.Itoa(r.Workers), r.source(), plain.Seconds(r.Seconds), spread,
			fmt.Sprintf("%.2f", r.Speedup), fmt.Sprintf("%.0f%%", 100*r.Efficiency), detail, parallelism,
		})
	}
	rows = s.withColumn(rows, "limit", func(r Run) string { return string(r.Limit) })
	return s.withColumn(rows, "error", func(r Run) string {
		if r.Error == nil {
			return ""
		}
		return fmt.Sprintf("%+.1f%%", 100**r.Error)
	})
}

// withColumn adds a column, unless all its cells are empty.
func (s Study) withColumn(rows [][]string, heading string, cell func(Run) string) [][]string {
	if slices.ContainsFunc(s.Runs, func(r Run) bool { return cell(r) != "" }) {
		rows[0] = append(rows[0], heading)
		for i, r := range s.Runs {
			rows[i+1] = append(rows[i+1], cmp.Or(cell(r), "-"))
		}
	}
	return rows
}

// WriteCSV writes a row for each run, with the names of the JSON keys as
// headings. A figure that does not apply is left empty.
func (s Study) WriteCSV(w io.Writer) error {
	number := func(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }
	rows := [][]string{{
		"workers", "seconds", "speedup", "simulated", "efficiency", "serial_fraction",
		"repeats", "median_seconds", "worst_seconds", "parallelism", "rows", "cols",
	}}
	for _, r := range s.Runs {
		serial, parallelism, size := "", "", []string{"", ""}
		if r.SerialFraction != nil {
			serial = number(*r.SerialFraction)
		}
		if r.Parallelism > 0 {
			parallelism = number(r.Parallelism)
		}
		if s.Weak {
			size = []string{strconv.Itoa(r.Rows), strconv.Itoa(r.Cols)}
		}
		rows = append(rows, slices.Concat([]string{
			strconv.Itoa(r.Workers), number(r.Seconds), number(r.Speedup), strconv.FormatBool(r.Simulated), number(r.Efficiency), serial,
			strconv.Itoa(r.Repeats), number(r.Median), number(r.Worst), parallelism,
		}, size))
	}
	return csv.NewWriter(w).WriteAll(rows)
}
