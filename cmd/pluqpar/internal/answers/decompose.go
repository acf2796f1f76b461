package answers

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/holder"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/saved"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// Decompose is the command that saves the factors in a folder.
func Decompose(a *cli.App) *cobra.Command {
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
		Args:       cli.Takes("FILE"),
		RunE:       a.Run(func(ctx context.Context, args []string) error { return decompose(ctx, a, args[0], form) }),
	}
	var choices []cli.Choice[saved.Form]
	for _, form := range []saved.Form{saved.PLUQ, saved.LEU, saved.CUP, saved.PLE, saved.Bruhat} {
		choices = append(choices, cli.Choice[saved.Form]{Name: string(form), Value: form})
	}
	cli.DeclareChoice(command, &form, "form", "FORM", "the factors: %s (default: pluq)", choices)
	return command
}

func decompose(ctx context.Context, a *cli.App, path string, form saved.Form) error {
	if err := holder.Check(a, path); err != nil {
		return err
	}
	dir, format := a.Flags.Output, cmp.Or(a.Flags.To, matio.MTX)
	if cli.IsStdout(dir) {
		return cli.UsageErrorf("decompose writes a folder: name it with -o DIR")
	}
	if format != matio.MTX && format != matio.NPY {
		return cli.UsageErrorf("factors are saved as mtx or npy, not as %v", format)
	}
	if err := saved.CheckDir(dir); err != nil {
		return err
	}
	d, err := decomposeFor(ctx, a, path, form)
	if err != nil {
		return err
	}
	info := saved.Info{Form: form, Field: d.Field(), Rows: d.Rows(), Cols: d.Cols(), Rank: d.Rank()}
	if err := holder.ReserveFactors(a, info); err != nil {
		return err
	}
	bar := a.StartBar("writing")
	factors, err := factorsOf(ctx, d, form, a.PluqOptions())
	if err == nil {
		err = saved.Save(ctx, dir, factors, saved.WithFormat(format), saved.WithFiles(a.FileOptions(ctx, nil)...))
	}
	bar.Stop()
	if err != nil {
		return err
	}
	return a.PrintTo("", decomposeReport{newSavedReport(info), dir})
}

// decomposeFor finds the pivots in the order that the form needs.
func decomposeFor(ctx context.Context, a *cli.App, path string, form saved.Form) (*pluq.Decomposition, error) {
	order, needed := map[saved.Form]pluq.Order{saved.CUP: pluq.RowMajor, saved.PLE: pluq.ColumnMajor}[form]
	if !needed {
		return holder.Decompose(ctx, a, path)
	}
	if a.Flags.Order != pluq.ZCurve && a.Flags.Order != order {
		a.Notef("--form %s has an order of its own, so --order is ignored", form)
	}
	a.Flags.Order = order
	m, err := holder.ReadDense(ctx, a, path)
	if err != nil {
		return nil, err
	}
	return holder.Eliminate(ctx, a, m)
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

// savedReport is what decompose and verify say of a folder.
type savedReport struct {
	cli.Heading
	Rank int        `json:"rank"`
	Form saved.Form `json:"form"`
}

func newSavedReport(info saved.Info) savedReport {
	return savedReport{holder.SavedShape(info).Heading(), info.Rank, info.Form}
}

func (r savedReport) String() string {
	return fmt.Sprintf("the %s form of a %d x %d matrix of rank %d modulo %d", r.Form, r.Rows, r.Cols, r.Rank, uint64(r.Modulus))
}

type decomposeReport struct {
	savedReport
	Output string `json:"output"`
}

func (r decomposeReport) WriteText(w io.Writer) {
	fmt.Fprintf(w, "saved in %s: %v\n", cli.Printable(r.Output), r.savedReport)
}
