package answers

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/holder"
)

// Det is the command that prints the determinant.
func Det(a *cli.App) *cobra.Command {
	return &cobra.Command{
		Use:        "det FILE",
		Short:      "Print the determinant, in [0, p) or as a fraction",
		Example:    `  pluqpar det -p 2^61-1 matrix.mtx`,
		SuggestFor: []string{"determinant"},
		Args:       cli.Takes("FILE"),
		RunE:       a.Run(func(ctx context.Context, args []string) error { return det(ctx, a, args[0]) }),
	}
}

func det(ctx context.Context, a *cli.App, path string) error {
	in, err := openForReport(ctx, a, holder.Question{Kind: holder.Determinant, A: path})
	if err == nil {
		err = requireSquare(path, in.Shape(), "a determinant")
	}
	if err != nil {
		return unlessAnswered(err)
	}
	determinant, r, err := in.Determinant(ctx)
	if err != nil {
		return err
	}
	text, err := determinant.MarshalText()
	if err != nil {
		return err
	}
	return a.Print(detReport{cli.RankReport{Heading: in.Shape().Heading(), Rank: r}, string(text)})
}

type detReport struct {
	cli.RankReport
	Det string `json:"det"`
}

func (r detReport) WriteText(w io.Writer) { fmt.Fprintln(w, r.Det) }
