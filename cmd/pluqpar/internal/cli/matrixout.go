package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/progress"
	"github.com/pluqpar/pluqpar/internal/memlimit"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// CheckMatrixOutput finds what would stop WriteMatrix, before the work.
func (a *App) CheckMatrixOutput(path string) error {
	switch format := a.formatOf(path); {
	case !format.Writable():
		return UsageErrorf("%s: the %v format can be read but not written; choose another with --to", path, format)
	case lastExtension(path) == ".bz2":
		return UsageErrorf("%s: bzip2 can be read but not written; use .gz or .zst", path)
	case format.Binary() && IsStdout(path) && progress.IsTerminal(os.Stdout):
		return UsageErrorf("%v is binary: name a file with -o, or redirect standard output", format)
	case a.Flags.JSON && a.Flags.To != matio.Auto && IsStdout(path):
		return UsageErrorf("--json and --to %v both claim standard output: name a file with -o", format)
	}
	return CheckWritable(path)
}

func (a *App) formatOf(path string) matio.Format {
	if a.Flags.To != matio.Auto {
		return a.Flags.To
	}
	return matio.FormatOfPath(path)
}

// ResultFormat returns the format in which PrintMatrix writes. The entries of JSON count as rows.
func (a *App) ResultFormat() matio.Format { return a.formatOf(a.Flags.Output) }

// SparseAdvice ends the refusal of a result that is mostly zeros.
const SparseAdvice = "write it in a sparse format: --to sms, coordinate or npz"

// CheckResultSize refuses a result that is not held densely, if it is to be
// written with its zeros and is too large to be held so. What is a noun.
func (a *App) CheckResultSize(what string, s Shape) error {
	if a.ResultFormat().Sparse() {
		return nil
	}
	bytewise, _ := tiles.NewField(3) // over Q, too, a zero takes a byte or so
	bytes, err := tiles.MatrixBytes(cmp.Or(s.Field, bytewise), s.Rows, s.Cols)
	if err == nil {
		err = memlimit.NewBudget(a.Budget.Limit()).Reserve(fmt.Sprintf("the %v %s with all its zeros", s, what), bytes)
	}
	if err != nil {
		return fmt.Errorf("%w; %s", err, SparseAdvice)
	}
	return nil
}

// PrintMatrix writes a command's result to the path of -o, or to standard
// output. With --json, standard output gets an object with the shape, and with
// the entries unless they went to a file.
func (a *App) PrintMatrix(ctx context.Context, m Matrix) error {
	if a.Flags.JSON && IsStdout(a.Flags.Output) {
		return WriteTo("", func(w io.Writer) error { return a.writeMatrixJSON(w, m) })
	}
	if err := a.WriteMatrix(ctx, a.Flags.Output, m); err != nil {
		return err
	}
	return a.PrintTo("", writtenReport{m.Shape().Heading(), a.Flags.Output})
}

// WriteMatrix writes m in the format of --to, or else of the path's extension.
func (a *App) WriteMatrix(ctx context.Context, path string, m Matrix) error {
	var bar *progress.Bar
	// On standard output the entries, or the next program's own bar, may be on the screen.
	if !IsStdout(path) && path != "/dev/stdout" {
		bar = a.StartBar("writing")
	}
	defer bar.Stop()
	return WriteTo(path, func(w io.Writer) error { return m.Write(w, a.formatOf(path), a.FileOptions(ctx, bar)...) })
}

type writtenReport struct {
	Heading
	Output string `json:"output"`
}

// WriteText has nothing to add to the matrix.
func (writtenReport) WriteText(io.Writer) {}

// writeMatrixJSON streams, since encoding/json would hold the whole text.
func (a *App) writeMatrixJSON(w io.Writer, m Matrix) error {
	const flushAt = 32 << 10
	s := m.Shape()
	text := fmt.Appendf(nil, `{"modulus":"%d","rows":%d,"cols":%d,"entries":[`, s.Field.Modulus(), s.Rows, s.Cols)
	var err error
	flushIfFull := func() {
		if len(text) >= flushAt {
			_, err = w.Write(text)
			text = text[:0]
		}
	}
	for i := 0; i < s.Rows && err == nil; i++ {
		text = append(appendComma(text, i), '[')
		for j := 0; j < s.Cols && err == nil; j++ {
			text = append(m.AppendEntry(append(appendComma(text, j), '"'), i, j), '"')
			flushIfFull()
		}
		text = append(text, ']')
		flushIfFull()
	}
	if err != nil {
		return err
	}
	return a.endJSON(w, append(text, ']'))
}

func appendComma(text []byte, index int) []byte {
	if index == 0 {
		return text
	}
	return append(text, ',')
}
