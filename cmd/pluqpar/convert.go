package main

import (
	"context"

	"github.com/spf13/cobra"
)

func convertCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "convert FILE -o OUT",
		Short: "Write the matrix, reduced mod p, in another format",
		Example: `  pluqpar convert -p 1009 matrix.sms.gz -o matrix.npy
  pluqpar convert -p 2 code.alist --to mtx`,
		Args: takes("FILE"),
		RunE: a.run(a.convert),
	}
}

func (a *app) convert(ctx context.Context, args []string) error {
	if err := a.checkMatrixOutput(a.flags.output); err != nil {
		return err
	}
	m, err := a.readMatrix(ctx, args[0])
	if err != nil {
		return err
	}
	return a.printMatrix(ctx, m)
}
