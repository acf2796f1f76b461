package holder

import (
	"cmp"
	"context"
	"fmt"
	"os"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/saved"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// A folder is a decomposition that decompose saved, standing for its matrix.
type folder struct {
	app      *cli.App
	info     saved.Info
	d        *pluq.Decomposition
	reserved uint64 // for d
}

func isFolder(path string) bool {
	stat, err := os.Stat(path)
	return path != "-" && err == nil && stat.IsDir()
}

func openFolder(ctx context.Context, a *cli.App, q Question) (Input, error) {
	f, err := loadFolder(ctx, a, q.A)
	if err != nil {
		return nil, err
	}
	a.Method = cli.MethodDense
	return factored{a, q, SavedShape(f.info), f}, nil
}

func loadFolder(ctx context.Context, a *cli.App, dir string) (*folder, error) {
	info, err := StatSaved(a, dir)
	if err != nil {
		return nil, err
	}
	if info.Form != saved.PLUQ {
		return nil, fmt.Errorf("%s holds the %s form, and only the pluq form can stand for its matrix", dir, info.Form)
	}
	shape, before := SavedShape(info), a.Budget.Left()
	if err := cmp.Or(ReserveMatrix(a, "decomposition", shape), ReserveElimination(a, shape)); err != nil {
		return nil, err
	}
	kept := a.Budget.Left()
	factors, err := LoadFactors(ctx, a, dir, info)
	if err != nil {
		return nil, err
	}
	f, ok := factors.(*pluq.PLUQ)
	if !ok {
		return nil, fmt.Errorf("%s was replaced while it was being read", dir)
	}
	d, err := pluq.FromFactors(ctx, f, a.PluqOptions()...)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}
	a.ReleaseGarbage(kept - a.Budget.Left())
	a.TellRead(dir, shape, "a saved decomposition")
	return &folder{a, info, d, before - kept}, nil
}

func (f *folder) decompose(context.Context, cli.Shape) (*pluq.Decomposition, error) { return f.d, nil }

// matrix multiplies the factors, and lets them go.
func (f *folder) matrix(ctx context.Context) (*tiles.Matrix, error) {
	a, before := f.app, f.app.Budget.Left()
	if err := ReserveFactors(a, f.info); err != nil {
		return nil, err
	}
	temporary := f.reserved + before - a.Budget.Left()
	if err := ReserveMatrix(a, "matrix", SavedShape(f.info)); err != nil {
		return nil, err
	}
	defer a.StartBar("multiplying").Stop()
	m, err := f.d.Product(ctx, a.PluqOptions()...)
	f.d = nil
	a.ReleaseGarbage(temporary)
	return m, err
}

// StatSaved reads a folder's description. Like a file, it names the modulus.
func StatSaved(a *cli.App, dir string) (saved.Info, error) {
	info, err := saved.Stat(dir)
	if err != nil {
		return info, err
	}
	if wanted := a.Flags.Field; wanted != (tiles.Field{}) && wanted != info.Field {
		return info, fmt.Errorf("%s was saved with modulus %d, and the modulus here is %d",
			dir, info.Field.Modulus(), wanted.Modulus())
	}
	a.AdoptField(dir, info.Field)
	return info, nil
}

// LoadFactors reads the factors that info describes, within the memory budget.
func LoadFactors(ctx context.Context, a *cli.App, dir string, info saved.Info, extra ...saved.Option) (pluq.Factors, error) {
	limit := matio.WithMaxMemory(max(a.Budget.Left(), 1)) // a damaged file may claim more than info
	if err := ReserveFactors(a, info); err != nil {
		return nil, err
	}
	defer a.StartBar("reading").Stop()
	return saved.Load(ctx, dir, append(extra, saved.WithFiles(a.FileOptions(ctx, nil, limit)...))...)
}

// SavedShape returns the shape of the matrix that a folder stands for.
func SavedShape(info saved.Info) cli.Shape {
	return cli.Shape{Field: info.Field, Rows: info.Rows, Cols: info.Cols}
}
