package main

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/saved"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

func decomposeCommand(a *app) *cobra.Command {
	form := saved.PLUQ
	command := &cobra.Command{
		Use:   "decompose FILE -o DIR",
		Short: "Save the factors of a decomposition in a folder",
		Long: `Save the factors in DIR, all or nothing, as Matrix Market files named by their
letters; --to npy is quicker. Other commands take a folder of the default form in
place of FILE, and skip the elimination.`,
		Example: `  pluqpar decompose -p 1009 matrix.sms -o saved
  pluqpar decompose -p 1009 matrix.sms -o leu --form leu --to npy`,
		SuggestFor: []string{"lu", "pluq", "factor"},
		Args:       takes("FILE"),
		RunE:       a.run(func(ctx context.Context, args []string) error { return a.decomposeTo(ctx, args[0], form) }),
	}
	var choices []choice[saved.Form]
	for _, form := range []saved.Form{saved.PLUQ, saved.LEU, saved.CUP, saved.PLE, saved.Bruhat} {
		choices = append(choices, choice[saved.Form]{string(form), form})
	}
	declareChoice(command, &form, "form", "FORM", "the factors: %s (default: pluq)", choices)
	return command
}

func (a *app) decomposeTo(ctx context.Context, path string, form saved.Form) error {
	dir, format := a.flags.output, cmp.Or(a.flags.to, matio.MTX)
	if isStdout(dir) {
		return usageErrorf("decompose writes a folder: name it with -o DIR")
	}
	if format != matio.MTX && format != matio.NPY {
		return usageErrorf("factors are saved as mtx or npy, not as %v", format)
	}
	if err := saved.CheckDir(dir); err != nil {
		return err
	}
	d, err := a.decomposeFor(ctx, path, form)
	if err != nil {
		return err
	}
	info := saved.Info{Form: form, Field: d.Field(), Rows: d.Rows(), Cols: d.Cols(), Rank: d.Rank()}
	if _, err := a.reserveFactors(info); err != nil {
		return err
	}
	bar := a.startBar("writing")
	factors, err := factorsOf(ctx, d, form, a.pluqOptions())
	if err == nil {
		err = saved.Save(ctx, dir, factors, saved.WithFormat(format), saved.WithFiles(a.fileOptions(ctx, nil)...))
	}
	bar.Stop()
	if err != nil {
		return err
	}
	return a.printTo("", decomposeReport{newSavedReport(info), dir})
}

// decomposeFor finds the pivots in the order that the form needs.
func (a *app) decomposeFor(ctx context.Context, path string, form saved.Form) (*pluq.Decomposition, error) {
	order, needed := map[saved.Form]pluq.Order{saved.CUP: pluq.RowMajor, saved.PLE: pluq.ColumnMajor}[form]
	if !needed {
		in, err := a.open(ctx, path)
		if err != nil {
			return nil, err
		}
		return a.decompose(ctx, in)
	}
	if a.flags.order != pluq.ZCurve && a.flags.order != order {
		a.notef("--form %s has an order of its own, so --order is ignored", form)
	}
	a.flags.order = order
	m, err := a.readMatrix(ctx, path)
	if err != nil {
		return nil, err
	}
	return a.eliminate(ctx, m)
}

func factorsOf(ctx context.Context, d *pluq.Decomposition, form saved.Form, options []pluq.Option) (pluq.Factors, error) {
	switch form {
	case saved.LEU:
		return d.LEU(ctx, options...)
	case saved.CUP:
		return d.CUP(ctx, options...)
	case saved.PLE:
		return d.PLE(ctx, options...)
	case saved.Bruhat:
		return d.Bruhat(ctx, options...)
	}
	return d.PLUQ(), nil
}

type decomposeReport struct {
	savedReport
	Output string `json:"output"`
}

func (r decomposeReport) writeText(w io.Writer) {
	fmt.Fprintf(w, "saved in %s: %v\n", printable(r.Output), r.savedReport)
}
