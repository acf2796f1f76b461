package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/progress"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// Read opens a FILE argument, which may be "-" for standard input, and calls
// parse with it and the options that the flags and the memory budget ask for.
func (a *App) Read(ctx context.Context, path string, parse func(io.Reader, []matio.Option) error) error {
	file, err := a.openInput(path)
	if err != nil {
		return err
	}
	var bar *progress.Bar
	if file != os.Stdin {
		defer func() { _ = file.Close() }()
	}
	if file == os.Stdin && progress.IsTerminal(file) {
		a.Notef("reading the matrix from the terminal; end it with Ctrl-D")
	} else {
		bar = a.StartBar("reading")
	}
	defer bar.Stop()
	err = parse(file, a.FileOptions(ctx, bar,
		matio.WithName(InputName(path)),
		matio.WithFormat(a.Flags.From),
		matio.WithDuplicates(a.Flags.Duplicates),
		matio.WithMaxMemory(max(a.Budget.Left(), 1)), // zero would lift the limit
		matio.WithNotes(func(note string) { a.Notef("%s", note) }),
		matio.WithWarnings(func(warning string) { a.Warnf("%s", warning) }),
		matio.WithSummary(func(h matio.Header) { a.Summarise(path, h) })))
	if errors.Is(err, matio.ErrNoModulus) {
		return UsageErrorf("%s names no modulus: %s, or -p Q for the rationals", InputName(path), addModulus)
	}
	// A reader takes any modulus that it is handed for that of -p.
	if failed, ok := errors.AsType[*matio.ReadError](err); ok && a.modulusFrom != "" {
		if before, after, found := strings.Cut(failed.Err.Error(), "as given with -p"); found {
			failed.Err = errors.New(before + "as in " + InputName(a.modulusFrom) + after)
		}
	}
	return err
}

// AdoptField makes the field of an argument that of the later ones too.
func (a *App) AdoptField(path string, field tiles.Field) {
	if a.Flags.Field == (tiles.Field{}) {
		a.Flags.Field, a.modulusFrom = field, path
	}
}

// Summarise keeps and shows what a file was read as.
func (a *App) Summarise(path string, h matio.Header) {
	a.LastRead = h
	a.TellRead(path, Shape{h.Field, h.Rows, h.Cols}, h.Format.String())
}

// TellRead shows a person at a terminal what an argument was taken for.
func (a *App) TellRead(path string, s Shape, format string) {
	if !a.Flags.Quiet && progress.IsTerminal(os.Stderr) {
		a.Console.Println(Printable(fmt.Sprintf("read %s as %s: %v over %s", InputName(path), format, s, s.FieldName())))
	}
}

func (a *App) openInput(path string) (*os.File, error) {
	if path == "-" {
		if a.stdinRead {
			return nil, UsageErrorf("only one argument can be - (standard input)")
		}
		a.stdinRead = true
		return os.Stdin, nil
	}
	file, err := os.Open(path)
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, &matio.ReadError{Name: path, Err: failed.Err}
	}
	return file, err
}

// FileOptions returns the options that reading and writing share, and extra.
func (a *App) FileOptions(ctx context.Context, bar *progress.Bar, extra ...matio.Option) []matio.Option {
	return append(extra, matio.WithContext(ctx), matio.WithWorkers(a.Pool.Workers()), matio.WithProgress(bar.SetBytes))
}

// InputName is what messages call a FILE argument.
func InputName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}
