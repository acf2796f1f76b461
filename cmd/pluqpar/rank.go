package main

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"
)

func rankCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "rank FILE",
		Short: "Print the rank",
		Example: `  pluqpar rank -p 1009 matrix.sms
  echo '[[1,2],[2,4]]' | pluqpar rank -p 2^31-1 -`,
		Args: takes("FILE"),
		RunE: a.run(a.rank),
	}
}

func (a *app) rank(ctx context.Context, args []string) error {
	if err := checkWritable(a.flags.output); err != nil {
		return err
	}
	in, err := a.open(ctx, args[0])
	if err != nil {
		return err
	}
	d, err := a.decompose(ctx, in)
	if err != nil {
		return err
	}
	return a.print(rankReport{in.heading(), d.Rank()})
}

type rankReport struct {
	heading
	Rank int `json:"rank"`
}

func (r rankReport) writeText(w io.Writer) { fmt.Fprintln(w, r.Rank) }
