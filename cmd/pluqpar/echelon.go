package main

import (
	"context"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

type echelonFlags struct {
	reduced, columns bool
	transform        string
}

func echelonCommand(a *app) *cobra.Command {
	var f echelonFlags
	command := &cobra.Command{
		Use:   "echelon FILE",
		Short: "Print a row or column echelon form",
		Long: `Print an echelon form E of the matrix A, with the shape of A. --transform also
writes the invertible T with T*A = E, or with --columns A*T = E.`,
		Example: `  pluqpar echelon -p 3 matrix.txt --reduced
  pluqpar echelon -p 1009 matrix.sms --columns --transform t.mtx -o e.mtx`,
		SuggestFor: []string{"rref"},
		Args:       takes("FILE"),
		RunE:       a.run(func(ctx context.Context, args []string) error { return a.echelon(ctx, args[0], f) }),
	}
	command.Flags().BoolVar(&f.reduced, "reduced", false, "the reduced form, which is unique")
	command.Flags().BoolVar(&f.columns, "columns", false, "the column echelon form")
	command.Flags().StringVar(&f.transform, "transform", "", "write the transformation to `OUT`")
	return command
}

func (f echelonFlags) form() pluq.EchelonForm {
	switch {
	case f.columns && f.reduced:
		return pluq.ReducedColumnEchelon
	case f.columns:
		return pluq.ColumnEchelon
	case f.reduced:
		return pluq.ReducedRowEchelon
	}
	return pluq.RowEchelon
}

func (a *app) echelon(ctx context.Context, path string, f echelonFlags) error {
	if err := a.checkTransformOutput(f.transform); err != nil {
		return err
	}
	var transform *tiles.Matrix
	e, err := a.ask(ctx, path, question{
		label: "reducing",
		prepare: func(in input) error {
			if err := a.reserveMatrix("echelon form", in.shape); err != nil || f.transform == "" {
				return err
			}
			side := in.rows
			if f.columns {
				side = in.cols
			}
			return a.reserveMatrix("transformation", shape{in.field, side, side})
		},
		answer: func(d *pluq.Decomposition) (_ *tiles.Matrix, err error) {
			if f.transform != "" {
				if transform, err = d.EchelonTransform(ctx, f.form(), a.pluqOptions()...); err != nil {
					return nil, err
				}
			}
			return d.Echelon(ctx, f.form(), a.pluqOptions()...)
		},
	})
	if err == nil && transform != nil {
		err = a.writeMatrix(ctx, f.transform, transform) // first, so that a failure prints no result
	}
	if err != nil {
		return err
	}
	return a.printMatrix(ctx, e)
}

func (a *app) checkTransformOutput(path string) error {
	switch output := a.flags.output; {
	case path == "":
		return nil
	case isStdout(path) && (isStdout(output) || a.flags.json):
		return usageErrorf("the result and --transform both claim standard output: name a file")
	case !isStdout(path) && !isStdout(output) && sameFile(path, output):
		return usageErrorf("-o and --transform both name %s", path)
	}
	return a.checkMatrixOutput(path)
}

// sameFile reports whether writing one path would replace the other, which need not exist yet.
func sameFile(x, y string) bool {
	statX, errX := os.Stat(x)
	statY, errY := os.Stat(y)
	if errX == nil && errY == nil {
		return statX.Mode().IsRegular() && os.SameFile(statX, statY)
	}
	dirX, errX := os.Stat(filepath.Dir(x))
	dirY, errY := os.Stat(filepath.Dir(y))
	return errX == nil && errY == nil && os.SameFile(dirX, dirY) && filepath.Base(x) == filepath.Base(y)
}
