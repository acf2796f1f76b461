package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"strconv"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/progress"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// checkMatrixOutput finds what would stop writeMatrix, before the work.
func (a *app) checkMatrixOutput(path string) error {
	switch format := a.formatOf(path); {
	case !format.Writable():
		return usageErrorf("%s: the %v format can be read but not written; choose another with --to", path, format)
	case extension(path) == ".bz2":
		return usageErrorf("%s: bzip2 can be read but not written; use .gz or .zst", path)
	case format == matio.NPY && isStdout(path) && progress.IsTerminal(os.Stdout):
		return usageErrorf("npy is binary: name a file with -o, or redirect standard output")
	case a.flags.json && a.flags.to != matio.Auto && isStdout(path):
		return usageErrorf("--json and --to %v both claim standard output: name a file with -o", format)
	}
	return checkWritable(path)
}

func (a *app) formatOf(path string) matio.Format {
	if a.flags.to != matio.Auto {
		return a.flags.to
	}
	return matio.FormatOfPath(path)
}

// printMatrix writes a command's result to the path of -o, or to standard
// output. With --json, standard output gets an object with the shape, and with
// the entries unless they went to a file.
func (a *app) printMatrix(ctx context.Context, m *tiles.Matrix) error {
	if a.flags.json && isStdout(a.flags.output) {
		return writeTo("", func(w io.Writer) error { return writeMatrixJSON(w, m) })
	}
	if err := a.writeMatrix(ctx, a.flags.output, m); err != nil {
		return err
	}
	return a.printTo("", writtenReport{shapeOf(m).heading(), a.flags.output})
}

// writeMatrix writes m in the format of --to, or else of the path's extension.
func (a *app) writeMatrix(ctx context.Context, path string, m *tiles.Matrix) error {
	var bar *progress.Bar
	// On standard output the entries, or the next program's own bar, may be on the screen.
	if !isStdout(path) && path != "/dev/stdout" {
		bar = a.startBar("writing")
	}
	defer bar.Stop()
	if isStdout(path) {
		return matio.Write(os.Stdout, m, a.formatOf(path), a.fileOptions(ctx, bar)...)
	}
	return matio.WriteFile(path, m, a.formatOf(path), a.fileOptions(ctx, bar)...)
}

type writtenReport struct {
	heading
	Output string `json:"output"`
}

// writeText has nothing to add to the matrix.
func (writtenReport) writeText(io.Writer) {}

// writeMatrixJSON streams, since encoding/json would hold the whole text.
func writeMatrixJSON(w io.Writer, m *tiles.Matrix) error {
	const flushAt = 32 << 10
	text := fmt.Appendf(nil, `{"modulus":"%d","rows":%d,"cols":%d,"entries":[`, m.Field().Modulus(), m.Rows(), m.Cols())
	var err error
	flushIfFull := func() {
		if len(text) >= flushAt {
			_, err = w.Write(text)
			text = text[:0]
		}
	}
	for i := 0; i < m.Rows() && err == nil; i++ {
		text = append(appendComma(text, i), '[')
		for j := 0; j < m.Cols() && err == nil; j++ {
			text = append(strconv.AppendUint(append(appendComma(text, j), '"'), m.At(i, j), 10), '"')
			flushIfFull()
		}
		text = append(text, ']')
		flushIfFull()
	}
	if err == nil {
		_, err = w.Write(append(text, "]}\n"...))
	}
	return err
}

func appendComma(text []byte, index int) []byte {
	if index == 0 {
		return text
	}
	return append(text, ',')
}
