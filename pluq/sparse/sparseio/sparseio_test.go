package sparseio_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/pluq/sparse"
	"github.com/pluqpar/pluqpar/pluq/sparse/sparseio"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

func Example() {
	field, err := tiles.NewField(7)
	if err != nil {
		log.Fatal(err)
	}
	a, err := sparseio.Read(strings.NewReader("2 3 M\n1 1 1\n1 2 -1\n2 3 1\n0 0 0\n"), field)
	if err != nil {
		log.Fatal(err)
	}
	kernel, err := sparse.NullSpace(context.Background(), a)
	if err != nil {
		log.Fatal(err)
	}
	if err := sparseio.Write(os.Stdout, kernel, matio.SMS); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 3 1 M
	// 1 1 1
	// 2 1 1
	// 0 0 0
}

var field, _ = tiles.NewField(1009)

func TestFilesAreThoseOfTheDenseMatrix(t *testing.T) {
	dense, _ := tiles.FromRows(field, [][]uint64{{0, 5, 0, 1008}, {0, 0, 0, 0}, {7, 0, 2, 0}})
	a := sparse.FromDense(dense)
	for _, name := range []string{"a.txt", "a.mtx", "a.sms", "a.npy", "a.npz", "a.sms.gz"} {
		path := filepath.Join(t.TempDir(), name)
		if err := sparseio.WriteFile(path, a, matio.Auto); err != nil {
			t.Fatal(err)
		}
		if got, err := matio.ReadFile(path, field); err != nil || fmt.Sprint(got) != fmt.Sprint(dense) {
			t.Errorf("%s holds %v, %v", name, got, err)
		}
		got, err := sparseio.ReadFile(path, field)
		if err != nil || got.Rows() != 3 || got.Cols() != 4 || !slices.Equal(slices.Collect(got.All()), slices.Collect(a.All())) {
			t.Errorf("%s is read as %v, %v", name, got, err)
		}
	}
}

func TestVastSidesAndRepeats(t *testing.T) {
	const text = "2147483647 2147483647 M\n9 4 3\n1 1 1\n9 4 5\n0 0 0\n"
	for rule, want := range map[matio.Duplicates]uint64{matio.DuplicatesSum: 8, matio.DuplicatesLast: 5} {
		if a, err := sparseio.Read(strings.NewReader(text), field, matio.WithDuplicates(rule)); err != nil || a.At(8, 3) != want {
			t.Errorf("%v gives %v, %v", rule, a, err)
		}
	}
	if _, err := sparseio.Read(strings.NewReader(text), field); !errors.As(err, new(*matio.ReadError)) || !strings.Contains(err.Error(), "(9, 4)") {
		t.Errorf("a repeat gives %v", err)
	}
}

func TestRefusals(t *testing.T) {
	if _, err := sparseio.ReadFile(filepath.Join(t.TempDir(), "missing"), field); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
	ones := bytes.NewReader(bytes.Repeat([]byte("1 1 1 1\n"), 20000))
	if _, err := sparseio.Read(ones, field, matio.WithMaxMemory(1<<20)); !errors.As(err, new(*matio.MemoryError)) {
		t.Errorf("80000 entries in a mebibyte give %v", err)
	}
}
