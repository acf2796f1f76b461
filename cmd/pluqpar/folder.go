package main

import (
	"cmp"
	"context"
	"fmt"
	"os"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/saved"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

func isFolder(path string) bool {
	stat, err := os.Stat(path)
	return path != "-" && err == nil && stat.IsDir()
}

// statSaved reads a folder's description. Like a file, it names the modulus.
func (a *app) statSaved(dir string) (saved.Info, error) {
	info, err := saved.Stat(dir)
	if err != nil {
		return info, err
	}
	if wanted := a.flags.field; wanted != (tiles.Field{}) && wanted != info.Field {
		return info, fmt.Errorf("%s was saved with modulus %d, and the modulus here is %d",
			dir, info.Field.Modulus(), wanted.Modulus())
	}
	a.flags.field = info.Field
	return info, nil
}

func (a *app) reserveFactors(info saved.Info) (bytes uint64, err error) {
	if bytes, err = info.Bytes(); err != nil {
		return 0, err
	}
	return bytes, a.budget.Reserve(fmt.Sprintf("the %s form of a %v matrix", info.Form, savedShape(info)), bytes)
}

func (a *app) loadFactors(ctx context.Context, dir string, info saved.Info, extra ...saved.Option) (_ pluq.Factors, reserved uint64, err error) {
	limit := matio.WithMaxMemory(max(a.budget.Left(), 1)) // a damaged file may claim more than info
	if reserved, err = a.reserveFactors(info); err != nil {
		return nil, 0, err
	}
	defer a.startBar("reading").Stop()
	factors, err := saved.Load(ctx, dir, append(extra, saved.WithFiles(a.fileOptions(ctx, nil, limit)...))...)
	return factors, reserved, err
}

// openSaved is open for a folder.
func (a *app) openSaved(ctx context.Context, dir string) (input, error) {
	info, err := a.statSaved(dir)
	if err != nil {
		return input{}, err
	}
	in := input{shape: savedShape(info)}
	if info.Form != saved.PLUQ {
		return in, fmt.Errorf("%s holds the %s form, and only the pluq form can stand for its matrix", dir, info.Form)
	}
	if err := cmp.Or(a.reserveMatrix("decomposition", in.shape), a.reserveElimination(in.shape)); err != nil {
		return in, err
	}
	factors, reserved, err := a.loadFactors(ctx, dir, info)
	if err != nil {
		return in, err
	}
	f, ok := factors.(*pluq.PLUQ)
	if !ok {
		return in, fmt.Errorf("%s was replaced while it was being read", dir)
	}
	if in.saved, err = pluq.FromFactors(ctx, f, a.pluqOptions()...); err != nil {
		return in, fmt.Errorf("%s: %w", dir, err)
	}
	a.releaseGarbage(reserved)
	return in, nil
}

// multiplySaved is readMatrix for a folder.
func (a *app) multiplySaved(ctx context.Context, dir string) (*tiles.Matrix, error) {
	before := a.budget.Left()
	in, err := a.openSaved(ctx, dir)
	if err != nil {
		return nil, err
	}
	if _, err := a.reserveFactors(saved.Info{Form: saved.PLUQ, Field: in.field, Rows: in.rows, Cols: in.cols, Rank: in.saved.Rank()}); err != nil {
		return nil, err
	}
	temporary := before - a.budget.Left()
	if err := a.reserveMatrix("matrix", in.shape); err != nil {
		return nil, err
	}
	defer a.startBar("multiplying").Stop()
	m, err := in.saved.Product(ctx, a.pluqOptions()...)
	a.releaseGarbage(temporary)
	return m, err
}

func savedShape(info saved.Info) shape { return shape{info.Field, info.Rows, info.Cols} }

// savedReport is what decompose and verify say of a folder.
type savedReport struct {
	heading
	Rank int        `json:"rank"`
	Form saved.Form `json:"form"`
}

func newSavedReport(info saved.Info) savedReport {
	return savedReport{savedShape(info).heading(), info.Rank, info.Form}
}

func (r savedReport) String() string {
	return fmt.Sprintf("the %s form of a %d x %d matrix of rank %d modulo %d", r.Form, r.Rows, r.Cols, r.Rank, uint64(r.Modulus))
}
