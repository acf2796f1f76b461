package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/saved"
)

func verifyCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "verify FILE DIR",
		Short: "Check a saved decomposition against its matrix",
		Long: `Check that the factors in DIR multiply to the matrix, and that their shapes prove
the rank and the pivots. No kernel of the elimination takes part. A "no", with exit
code 3, is always right; a "yes" is wrong with chance below 2^-64.`,
		Example: `  pluqpar verify matrix.sms saved`,
		Args:    takes("FILE", "DIR"),
		RunE:    a.run(a.verify),
	}
}

func (a *app) verify(ctx context.Context, args []string) error {
	if err := checkWritable(a.flags.output); err != nil {
		return err
	}
	info, err := a.statSaved(args[1])
	if err != nil {
		return err
	}
	report := verifyReport{savedReport: newSavedReport(info)}
	err = a.verifySaved(ctx, args[0], args[1], info)
	if wrong, ok := errors.AsType[*pluq.VerifyError](err); ok {
		report.Reason = wrong.Reason
		return cmp.Or(a.print(report), answerNo(fmt.Errorf("%s: %w", args[1], wrong)))
	}
	if err != nil {
		return err
	}
	report.Verified = true
	return a.print(report)
}

func (a *app) verifySaved(ctx context.Context, path, dir string, info saved.Info) error {
	m, err := a.readMatrix(ctx, path)
	if err != nil {
		return err
	}
	if err := a.reserveCheck(shapeOf(m)); err != nil {
		return err
	}
	// The mathematics decides, so factors that another program rewrote may pass.
	factors, _, err := a.loadFactors(ctx, dir, info, saved.WithChecksums(false))
	if err != nil {
		return err
	}
	defer a.startBar("checking").Stop()
	return pluq.Verify(ctx, m, factors, a.pluqOptions()...)
}

type verifyReport struct {
	savedReport
	Verified bool   `json:"verified"`
	Reason   string `json:"reason,omitempty"`
}

func (r verifyReport) writeText(w io.Writer) {
	if r.Verified {
		fmt.Fprintf(w, "yes: %v\n", r.savedReport)
	} else {
		fmt.Fprintln(w, "no")
	}
}
