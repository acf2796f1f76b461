package answers

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/holder"
)

// Rank is the command that prints the rank.
func Rank(a *cli.App) *cobra.Command {
	return &cobra.Command{
		Use:   "rank FILE",
		Short: "Print the rank",
		Example: `  pluqpar rank -p 1009 matrix.sms
  pluqpar rank -p 1009 batch.npy   # three dimensions: a line for each matrix
  echo '[[1,2],[2,4]]' | pluqpar rank -p 2^31-1 -`,
		Args: cli.Takes("FILE"),
		RunE: a.Run(func(ctx context.Context, args []string) error { return rank(ctx, a, args[0]) }),
	}
}

func rank(ctx context.Context, a *cli.App, path string) error {
	in, err := openForReport(ctx, a, holder.Question{Kind: holder.Rank, A: path})
	if err != nil {
		return unlessAnswered(err)
	}
	r, err := in.Rank(ctx)
	if err != nil {
		return err
	}
	return a.Print(cli.RankReport{Heading: in.Shape().Heading(), Rank: r})
}
