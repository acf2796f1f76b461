package matio_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// TestWhatRealSystemsPrint runs each script of testdata/systems, where its program is installed.
// A script fills its folder with files, whose names start with what they hold.
func TestWhatRealSystemsPrint(t *testing.T) {
	for script, c := range map[string]struct {
		command string
		files   int
	}{
		"print.gp": {"gp -q -f", 6},
		"print.g":  {"gap -q -A --quitonbreak", 12},
		"print.m":  {"octave-cli -q -f", 17},
		"print.R":  {"Rscript --vanilla", 10},
		"print.py": {python, 26},
	} {
		t.Run(script, func(t *testing.T) {
			t.Parallel()
			words := append(strings.Fields(c.command), must(filepath.Abs(filepath.Join("testdata", "systems", script))))
			if _, err := exec.LookPath(words[0]); err != nil || testing.Short() || words[0] == python && !pythonHas("scipy", "pandas", "sympy") {
				t.Skipf("needs %s, and no -short", words[0])
			}
			command := exec.Command(words[0], words[1:]...)
			command.Dir = t.TempDir()
			output, err := command.CombinedOutput()
			files := must(os.ReadDir(command.Dir))
			if err != nil || len(files) != c.files {
				t.Fatalf("wrote %d files: %v\n%s", len(files), err, output)
			}
			for _, file := range files {
				checkPrinted(t, filepath.Join(command.Dir, file.Name()))
			}
		})
	}
}

func checkPrinted(t *testing.T, path string) {
	name, p, given := filepath.Base(path), uint64(1009), gf(1009)
	if _, err := fmt.Sscanf(name, "in%d-", &p); err == nil {
		given = gf(p)
	}
	if _, err := fmt.Sscanf(name, "mod%d-", &p); err == nil {
		given = tiles.Field{} // the file names it
	}
	opts := []matio.Option{matio.WithWarnings(func(warning string) { t.Errorf("needless: %s", warning) })}
	if name == "triples" {
		opts = append(opts, matio.WithFormat(matio.Triples))
	}
	got, err := matio.ReadFile(path, given, opts...)
	if want := printed(name, gf(p)); err != nil || !got.Equal(want) {
		t.Errorf("%s: got %v, %v, want %v from %.300q", name, got, err, want, must(os.ReadFile(path)))
	}
}

// printed returns the matrix that the scripts make, or what a file's name says became of it.
func printed(name string, field tiles.Field) *tiles.Matrix {
	if name == "cycle" {
		return must(tiles.FromRows(field, [][]uint64{{0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}, {1, 0, 0, 0}}))
	}
	a := must(tiles.NewMatrix(field, 4, 30))
	for i := 1; i <= a.Rows(); i++ {
		for j := 1; j <= a.Cols(); j++ {
			x := field.Sub(field.Reduce(uint64(7*i*i+13*j*j+i*j)%199), field.Reduce(99))
			if strings.HasPrefix(name, "thirds-") {
				x = field.Mul(x, field.Inv(3))
			}
			if (i+j)%3 != 0 && (name != "diagonal" || i == j) {
				a.Set(i-1, j-1, x)
			}
		}
	}
	if strings.HasPrefix(name, "column-write") {
		return a.View(0, 0, 4, 1)
	}
	return a
}
