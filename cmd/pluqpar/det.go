package main

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"
)

func detCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:        "det FILE",
		Short:      "Print the determinant, in [0, p)",
		Example:    `  pluqpar det -p 2^61-1 matrix.mtx`,
		SuggestFor: []string{"determinant"},
		Args:       takes("FILE"),
		RunE:       a.run(a.det),
	}
}

func (a *app) det(ctx context.Context, args []string) error {
	if err := checkWritable(a.flags.output); err != nil {
		return err
	}
	in, err := a.open(ctx, args[0])
	if err == nil {
		err = requireSquare(args[0], in.shape, "a determinant")
	}
	if err != nil {
		return err
	}
	d, err := a.decompose(ctx, in)
	if err != nil {
		return err
	}
	determinant, err := d.Determinant()
	if err != nil {
		return err
	}
	return a.print(detReport{rankReport{in.heading(), d.Rank()}, element(determinant)})
}

type detReport struct {
	rankReport
	Det element `json:"det"`
}

func (r detReport) writeText(w io.Writer) { fmt.Fprintln(w, uint64(r.Det)) }
