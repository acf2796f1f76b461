package answers

import (
	"context"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/holder"
	"github.com/pluqpar/pluqpar/pluq"
)

type echelonFlags struct {
	reduced, columns bool
	transform        string
}

// Echelon is the command that prints an echelon form.
func Echelon(a *cli.App) *cobra.Command {
	var f echelonFlags
	command := &cobra.Command{
		Use:   "echelon FILE",
		Short: "Print a row or column echelon form",
		Long: `Print an echelon form E of the matrix A, with the shape of A. --transform also
writes the invertible T with T*A = E, or with --columns A*T = E.`,
		Example: `  pluqpar echelon -p 3 matrix.txt --reduced
  pluqpar echelon -p 1009 matrix.sms --columns --transform t.mtx -o e.mtx`,
		SuggestFor: []string{"rref"},
		Args:       cli.Takes("FILE"),
		RunE:       a.Run(func(ctx context.Context, args []string) error { return echelon(ctx, a, args[0], f) }),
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

func echelon(ctx context.Context, a *cli.App, path string, f echelonFlags) error {
	if err := checkTransformOutput(a, f.transform); err != nil {
		return err
	}
	q := holder.Question{Kind: holder.Echelon, A: path, Form: f.form(), Transform: f.transform != ""}
	return printMatrix(ctx, a, q, func(in holder.Input, ctx context.Context) (cli.Matrix, error) {
		e, t, err := in.Echelon(ctx)
		if err == nil && q.Transform {
			err = a.WriteMatrix(ctx, f.transform, t) // first, so that a failure prints no result
		}
		return e, err
	})
}

func checkTransformOutput(a *cli.App, path string) error {
	switch output := a.Flags.Output; {
	case path == "":
		return nil
	case cli.IsStdout(path) && (cli.IsStdout(output) || a.Flags.JSON):
		return cli.UsageErrorf("the result and --transform both claim standard output: name a file")
	case !cli.IsStdout(path) && !cli.IsStdout(output) && sameFile(path, output):
		return cli.UsageErrorf("-o and --transform both name %s", path)
	}
	return a.CheckMatrixOutput(path)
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
