package matio_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

const python = "/usr/bin/python3"

func pythonHas(modules ...string) bool {
	const script = "import sys, importlib.util as u; sys.exit(not all(map(u.find_spec, sys.argv[1:])))"
	return exec.Command(python, append([]string{"-c", script}, modules...)...).Run() == nil
}

func TestExchangeWithNumPyAndSciPy(t *testing.T) {
	if testing.Short() || !pythonHas("scipy", "pandas") {
		t.Skip("needs SciPy and pandas for " + python + ", and no -short")
	}
	dir := t.TempDir()
	ours, theirs := filepath.Join(dir, "ours"), filepath.Join(dir, "theirs")
	must(0, os.Mkdir(ours, 0o700))
	must(0, os.Mkdir(theirs, 0o700))
	count := writeForPython(ours)

	output, err := exec.Command(python, "testdata/exchange.py", dir).CombinedOutput()
	if err != nil || bytes.Count(output, []byte("\n")) < count {
		t.Fatalf("Python did not read all %d files: %v\n%s", count, err, output)
	}
	wants := must(filepath.Glob(filepath.Join(theirs, "*.want")))
	if len(wants) == 0 {
		t.Fatal("Python wrote nothing")
	}
	for _, want := range wants {
		for _, p := range widths {
			got, err := matio.ReadFile(strings.TrimSuffix(want, ".want"), gf(p))
			if a := fromJSON(must(os.ReadFile(want)), p); err != nil || !got.Equal(a) {
				t.Errorf("%s mod %d: got %v, %v, want %v", filepath.Base(want), p, got, err, a)
			}
		}
	}
}

// writeForPython saves matrices in each form that Python reads, and counts them.
func writeForPython(dir string) (count int) {
	matrices := []*tiles.Matrix{must(tiles.FromRows(gf(7), [][]uint64{{2, 2}, {1, 0}, {0, 1}})), random(7, 0, 3)}
	for _, p := range widths {
		matrices = append(matrices, random(p, 4, 6))
	}
	for k, a := range matrices {
		rows, sparse := make([][]uint64, a.Rows()), matio.Sparse{Field: a.Field(), Rows: a.Rows(), Cols: a.Cols()}
		for i := range rows {
			for j := range a.Cols() {
				rows[i] = append(rows[i], a.At(i, j))
				sparse.Entries = append(sparse.Entries, matio.Entry{Row: i, Col: j, Value: a.At(i, j)})
			}
		}
		var coordinates bytes.Buffer
		must(0, matio.WriteSparse(&coordinates, sparse))
		files := map[string][]byte{"sparse.mtx": coordinates.Bytes()}
		for _, format := range []matio.Format{matio.Rows, matio.CSV, matio.MTX, matio.NPY, matio.Brackets, matio.Coordinate, matio.NPZ} {
			if a.Rows() > 0 || format != matio.CSV { // pandas has no empty file
				files["a."+format.String()] = written(a, format)
			}
		}
		for name, data := range files {
			path := filepath.Join(dir, fmt.Sprint(k, "-", name))
			must(0, os.WriteFile(path, data, 0o600))
			must(0, os.WriteFile(path+".want", must(json.Marshal(rows)), 0o600))
			count++
		}
	}
	return count
}

func fromJSON(data []byte, p uint64) *tiles.Matrix {
	var rows [][]*big.Int
	must(0, json.Unmarshal(data, &rows))
	a := must(tiles.NewMatrix(gf(p), len(rows), len(rows[0])))
	for i, row := range rows {
		for j, x := range row {
			a.Set(i, j, x.Mod(x, new(big.Int).SetUint64(p)).Uint64())
		}
	}
	return a
}
