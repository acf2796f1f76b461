package rationalio_test

import (
	"context"
	"errors"
	"io/fs"
	"log"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/pluq/rational"
	"github.com/pluqpar/pluqpar/pluq/rational/rationalio"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

func Example() {
	a, err := rationalio.Read(strings.NewReader("[1/2 1; 0 0.3]"))
	if err != nil {
		log.Fatal(err)
	}
	inverse, err := rational.Inverse(context.Background(), a)
	if err != nil {
		log.Fatal(err)
	}
	if err := rationalio.Write(os.Stdout, inverse, matio.CSV); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 2,-20/3
	// 0,10/3
}

func TestFilesReadBack(t *testing.T) {
	long := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(-1), 100))
	want, err := rational.FromRows([][]*big.Rat{{big.NewRat(-3, 4), nil, long}, {big.NewRat(-1<<63, 1), big.NewRat(5, 1), nil}})
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"a.txt", "a.mtx", "a.sms.gz", "a.json"} {
		path := filepath.Join(t.TempDir(), name)
		if err := rationalio.WriteFile(path, want, matio.Auto); err != nil {
			t.Fatal(err)
		}
		if got, err := rationalio.ReadFile(path); err != nil || got.String() != want.String() {
			t.Errorf("%s: got %v, %v, want %v", name, got, err, want)
		}
	}
	path := filepath.Join(t.TempDir(), "a.npy")
	if err := rationalio.WriteFile(path, want, matio.Auto); err == nil {
		t.Error("an array held a fraction")
	}
	if _, err := rationalio.ReadFile(path); !errors.Is(err, fs.ErrNotExist) || !errors.As(err, new(*matio.ReadError)) {
		t.Errorf("the refused file gave %v", err)
	}
}

func TestReadingHeedsItsOptions(t *testing.T) {
	const twice = "1 2 M\n1 2 1/2\n1 2 1/3\n0 0 0"
	if _, err := rationalio.Read(strings.NewReader(twice)); err == nil || !strings.Contains(err.Error(), "second entry at (1, 2)") {
		t.Errorf("a repeat gave %v", err)
	}
	if a, err := rationalio.Read(strings.NewReader(twice), matio.WithDuplicates(matio.DuplicatesSum)); err != nil || a.String() != "[0 5/6]" {
		t.Errorf("a sum gave %v, %v", a, err)
	}
	limit := matio.WithMaxMemory(1 << 20)
	if a, err := rationalio.Read(strings.NewReader("9 2000000000 M\n9 7 1/2\n0 0 0"), limit); err != nil || a.At(8, 6).String() != "1/2" {
		t.Errorf("a wide matrix gave %v, %v", a, err)
	}
	for _, text := range []string{"2000000000 9 M\n0 0 0", strings.Repeat("1e9000 1e9000 1e9000 1e9000\n", 100)} {
		if _, err := rationalio.Read(strings.NewReader(text), limit); !errors.As(err, new(*matio.MemoryError)) {
			t.Errorf("%.20q gave %v", text, err)
		}
	}
}
