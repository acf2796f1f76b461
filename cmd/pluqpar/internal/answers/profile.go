package answers

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/holder"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/pivotplot"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// Profile is the command that prints the rank profiles.
func Profile(a *cli.App) *cobra.Command {
	var leading *cli.Shape
	command := &cobra.Command{
		Use:   "profile FILE",
		Short: "Print the rank and the row and column rank profiles",
		Long: `Print the rank and both rank profiles: the lexicographically first independent
rows, and columns. --json adds the pivots, and -o with a name in .svg draws them.`,
		Example: `  pluqpar profile -p 1009 matrix.sms
  pluqpar profile -p 1009 matrix.sms --leading 100,200 --json
  pluqpar profile -p 1009 matrix.sms -o pivots.svg`,
		SuggestFor: []string{"pivots"},
		Args:       cli.Takes("FILE"),
		RunE:       a.Run(func(ctx context.Context, args []string) error { return profile(ctx, a, args[0], leading) }),
	}
	command.Flags().Var(cli.Parsed(&leading, "K,T", parseLeading), "leading", "answer for the first K rows and T columns")
	return command
}

func parseLeading(text string) (*cli.Shape, error) {
	k, t, _ := strings.Cut(text, ",")
	rows, rowsErr := cli.ParseCount(k, 0, tiles.MaxSide)
	cols, colsErr := cli.ParseCount(t, 0, tiles.MaxSide)
	if rowsErr != nil || colsErr != nil {
		return nil, errors.New("expected a number of rows and of columns, such as 100,200")
	}
	return &cli.Shape{Rows: rows, Cols: cols}, nil
}

func profile(ctx context.Context, a *cli.App, path string, leading *cli.Shape) error {
	in, err := openForReport(ctx, a, holder.Question{Kind: holder.Pivots, A: path, Leading: leading})
	if err != nil {
		return err
	}
	block := in.Shape()
	if leading != nil {
		if leading.Rows > block.Rows || leading.Cols > block.Cols {
			return fmt.Errorf("%s: a %v matrix has no leading %v block", cli.InputName(path), block, leading)
		}
		block.Rows, block.Cols = leading.Rows, leading.Cols
	}
	e, err := in.Pivots(ctx, block)
	if err != nil {
		return err
	}
	result := newProfileReport(block, e, a.Flags.Origin())
	if cli.Extension(a.Flags.Output) != ".svg" {
		return a.Print(result)
	}
	if err := cli.WriteTo(a.Flags.Output, plotPivots(block, e.Pivots, a.Flags.Origin()).WriteSVG); err != nil {
		return err
	}
	return a.PrintTo("", result)
}

func plotPivots(block cli.Shape, pivots []pluq.Pivot, origin int) pivotplot.Plot {
	return pivotplot.Plot{
		Title: fmt.Sprintf("%d × %d over %v, rank %d", block.Rows, block.Cols, block.FieldName(), len(pivots)),
		Rows:  block.Rows, Cols: block.Cols, Origin: origin,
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
	cli.RankReport
	RowProfile    []int    `json:"row_profile"`
	ColumnProfile []int    `json:"column_profile"`
	Pivots        [][2]int `json:"pivots"`
}

func newProfileReport(block cli.Shape, e pluq.RankProfileMatrix, origin int) profileReport {
	rank := cli.RankReport{Heading: block.Heading(), Rank: e.Rank()}
	r := profileReport{rank, e.RowProfile(), e.ColumnProfile(), make([][2]int, e.Rank())}
	for k, p := range e.Pivots {
		r.RowProfile[k] += origin
		r.ColumnProfile[k] += origin
		r.Pivots[k] = [2]int{p.Row + origin, p.Col + origin}
	}
	return r
}

func (r profileReport) WriteText(w io.Writer) {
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
