package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/pivotplot"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

func profileCommand(a *app) *cobra.Command {
	var leading *shape
	command := &cobra.Command{
		Use:   "profile FILE",
		Short: "Print the rank and the row and column rank profiles",
		Long: `Print the rank and both rank profiles: the lexicographically first independent
rows, and columns. --json adds the pivots, and -o with a name in .svg draws them.`,
		Example: `  pluqpar profile -p 1009 matrix.sms
  pluqpar profile -p 1009 matrix.sms --leading 100,200 --json
  pluqpar profile -p 1009 matrix.sms -o pivots.svg`,
		SuggestFor: []string{"pivots"},
		Args:       takes("FILE"),
		RunE:       a.run(func(ctx context.Context, args []string) error { return a.profile(ctx, args[0], leading) }),
	}
	command.Flags().Var(parsed(&leading, "K,T", parseLeading), "leading", "answer for the first K rows and T columns")
	return command
}

func parseLeading(text string) (*shape, error) {
	k, t, _ := strings.Cut(text, ",")
	rows, rowsErr := parseCount(k, 0, tiles.MaxSide)
	cols, colsErr := parseCount(t, 0, tiles.MaxSide)
	if rowsErr != nil || colsErr != nil {
		return nil, errors.New("expected a number of rows and of columns, such as 100,200")
	}
	return &shape{rows: rows, cols: cols}, nil
}

func (a *app) profile(ctx context.Context, path string, leading *shape) error {
	if err := checkWritable(a.flags.output); err != nil {
		return err
	}
	in, err := a.open(ctx, path)
	if err != nil {
		return err
	}
	block := in.shape
	if leading != nil {
		if leading.rows > in.rows || leading.cols > in.cols {
			return fmt.Errorf("%s: a %v matrix has no leading %v block", inputName(path), in.shape, leading)
		}
		block.rows, block.cols = leading.rows, leading.cols
		if in.matrix != nil {
			in.matrix = in.matrix.View(0, 0, block.rows, block.cols)
		}
	}
	d, err := a.decompose(ctx, in)
	if err != nil {
		return err
	}
	e, err := d.Leading(block.rows, block.cols)
	if err != nil {
		return err
	}
	result := newProfileReport(block, e, a.flags.origin())
	if extension(a.flags.output) != ".svg" {
		return a.print(result)
	}
	if err := writeTo(a.flags.output, plotPivots(block, e.Pivots, a.flags.origin()).WriteSVG); err != nil {
		return err
	}
	return a.printTo("", result)
}

func plotPivots(block shape, pivots []pluq.Pivot, origin int) pivotplot.Plot {
	return pivotplot.Plot{
		Title: fmt.Sprintf("%d × %d over %v, rank %d", block.rows, block.cols, block.field, len(pivots)),
		Rows:  block.rows, Cols: block.cols, Origin: origin,
		Pivots: func(yield func(row, col int) bool) {
			for _, p := range pivots {
				if !yield(p.Row, p.Col) {
					return
				}
			}
		},
	}
}

type profileReport struct {
	rankReport
	RowProfile    []int    `json:"row_profile"`
	ColumnProfile []int    `json:"column_profile"`
	Pivots        [][2]int `json:"pivots"`
}

func newProfileReport(block shape, e pluq.RankProfileMatrix, origin int) profileReport {
	r := profileReport{rankReport{block.heading(), e.Rank()}, e.RowProfile(), e.ColumnProfile(), make([][2]int, e.Rank())}
	for k, p := range e.Pivots {
		r.RowProfile[k] += origin
		r.ColumnProfile[k] += origin
		r.Pivots[k] = [2]int{p.Row + origin, p.Col + origin}
	}
	return r
}

func (r profileReport) writeText(w io.Writer) {
	fmt.Fprintln(w, "rank:", r.Rank)
	writeIndices(w, "row profile:", r.RowProfile)
	writeIndices(w, "column profile:", r.ColumnProfile)
}

func writeIndices(w io.Writer, label string, indices []int) {
	fmt.Fprint(w, label)
	for _, index := range indices {
		fmt.Fprintf(w, " %d", index)
	}
	fmt.Fprintln(w)
}
