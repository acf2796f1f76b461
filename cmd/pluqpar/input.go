package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/progress"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// An input is what a FILE argument holds: a matrix, or its saved decomposition.
// Its shape lets a command refuse it before the elimination.
type input struct {
	shape
	matrix *tiles.Matrix
	saved  *pluq.Decomposition
}

// open reads a FILE argument.
func (a *app) open(ctx context.Context, path string) (input, error) {
	if isFolder(path) {
		return a.openSaved(ctx, path)
	}
	m, err := a.readMatrix(ctx, path)
	if err != nil {
		return input{}, err
	}
	return input{shape: shapeOf(m), matrix: m}, nil
}

// decompose returns the input's decomposition, which overwrites its matrix.
func (a *app) decompose(ctx context.Context, in input) (*pluq.Decomposition, error) {
	if in.saved != nil {
		return in.saved, nil
	}
	return a.eliminate(ctx, in.matrix)
}

// readMatrix reads a file, or standard input for "-", within the memory budget.
// Without -p the first file names the modulus, for the later ones too.
func (a *app) readMatrix(ctx context.Context, path string) (*tiles.Matrix, error) {
	if isFolder(path) {
		return a.multiplySaved(ctx, path)
	}
	m, err := a.parse(ctx, path)
	if errors.Is(err, matio.ErrNoModulus) {
		return nil, usageErrorf("%s names no modulus: %s", inputName(path), addModulus)
	}
	if refused, ok := errors.AsType[*matio.MemoryError](err); ok {
		what := fmt.Sprintf("reading a %v matrix", shape{rows: refused.Rows, cols: refused.Cols})
		if reason := a.budget.Reserve(what, refused.Needed); reason != nil {
			return nil, fmt.Errorf("%s: %w; even a sparse file is held densely", inputName(path), reason)
		}
	}
	if err != nil {
		return nil, err
	}
	a.flags.field = m.Field()
	return m, a.reserveMatrix("matrix", shapeOf(m))
}

func (a *app) parse(ctx context.Context, path string) (*tiles.Matrix, error) {
	var bar *progress.Bar
	if typed := path == "-" && progress.IsTerminal(os.Stdin); typed {
		a.notef("reading the matrix from the terminal; end it with Ctrl-D")
	} else {
		bar = a.startBar("reading")
	}
	defer bar.Stop()
	options := a.fileOptions(ctx, bar,
		matio.WithName(inputName(path)),
		matio.WithFormat(a.flags.from),
		matio.WithDuplicates(a.flags.duplicates),
		matio.WithMaxMemory(max(a.budget.Left(), 1)), // zero would lift the limit
		matio.WithNotes(func(note string) { a.notef("%s", note) }))
	if path != "-" {
		return matio.ReadFile(path, a.flags.field, options...)
	}
	if a.stdinRead {
		return nil, usageErrorf("only one argument can be - (standard input)")
	}
	a.stdinRead = true
	return matio.Read(os.Stdin, a.flags.field, options...)
}

// fileOptions returns the options that reading and writing share, and extra.
func (a *app) fileOptions(ctx context.Context, bar *progress.Bar, extra ...matio.Option) []matio.Option {
	return append(extra, matio.WithContext(ctx), matio.WithWorkers(a.pool.Workers()), matio.WithProgress(bar.SetBytes))
}

// inputName is what messages call a FILE argument.
func inputName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}
