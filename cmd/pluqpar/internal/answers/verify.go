package answers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/holder"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/saved"
)

// Verify is the command that checks a saved decomposition.
func Verify(a *cli.App) *cobra.Command {
	return &cobra.Command{
		Use:   "verify FILE DIR",
		Short: "Check a saved decomposition against its matrix",
		Long: `Check that the factors in DIR multiply to the matrix, and that their shapes prove
the rank and the pivots. No kernel of the elimination takes part. A "no", with exit
code 3, is always right; a "yes" is wrong with chance below 2^-64.`,
		Example: `  pluqpar verify matrix.sms saved`,
		Args:    cli.Takes("FILE", "DIR"),
		RunE:    a.Run(func(ctx context.Context, args []string) error { return verify(ctx, a, args[0], args[1]) }),
	}
}

func verify(ctx context.Context, a *cli.App, path, dir string) error {
	if err := cmp.Or(holder.Check(a, path), cli.CheckWritable(a.Flags.Output)); err != nil {
		return err
	}
	info, err := holder.StatSaved(a, dir)
	if err != nil {
		return err
	}
	report := verifyReport{savedReport: newSavedReport(info)}
	err = verifySaved(ctx, a, path, dir, info)
	if wrong, ok := errors.AsType[*pluq.VerifyError](err); ok {
		report.Reason = wrong.Reason
		return cmp.Or(a.Print(report), cli.AnswerNo(fmt.Errorf("%s: %w", dir, wrong)))
	}
	if err != nil {
		return err
	}
	report.Verified = true
	return a.Print(report)
}

func verifySaved(ctx context.Context, a *cli.App, path, dir string, info saved.Info) error {
	m, err := holder.ReadDense(ctx, a, path)
	if err != nil {
		return err
	}
	if err := holder.ReserveCheck(a, cli.ShapeOf(m)); err != nil {
		return err
	}
	// The mathematics decides, so factors that another program rewrote may pass.
	factors, err := holder.LoadFactors(ctx, a, dir, info, saved.WithChecksums(false))
	if err != nil {
		return err
	}
	defer a.StartBar("checking").Stop()
	return pluq.Verify(ctx, m, factors, a.PluqOptions()...)
}

type verifyReport struct {
	savedReport
	Verified bool   `json:"verified"`
	Reason   string `json:"reason,omitempty"`
}

func (r verifyReport) WriteText(w io.Writer) {
	if r.Verified {
		fmt.Fprintf(w, "yes: %v\n", r.savedReport)
	} else {
		fmt.Fprintln(w, "no")
	}
}
