package matio_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

func checkRoundTrip(t *testing.T, a *tiles.Matrix, format matio.Format) {
	t.Helper()
	data := written(a, format)
	if format == matio.Brackets && a.Rows() == 0 {
		a = a.View(0, 0, 0, 0) // [] cannot tell its columns
	}
	for _, input := range []io.Reader{bytes.NewReader(data), pipe(data)} {
		if got := read(input, a.Field()); got.err != nil || !got.matrix.Equal(a) {
			t.Fatalf("%v over %v, written as %v, reads back as %v from %.200q", a, a.Field(), format, got, data)
		}
	}
}

func TestRoundTripAtEveryWidth(t *testing.T) {
	for _, format := range writable {
		for _, p := range widths {
			for _, s := range [][2]int{{0, 0}, {0, 3}, {3, 0}, {1, 1}, {1, 9}, {9, 1}, {20, 2}, {20, 3}, {5, 131}} {
				checkRoundTrip(t, random(p, s[0], s[1]), format)
			}
			checkRoundTrip(t, random(p, 9, 80).View(2, 7, 5, 66).SelectRows([]int{4, 0, 2}), format)
		}
	}
}

// These shapes cross the edges of batches, chunks, slabs and bands.
func TestRoundTripOfLargeShapes(t *testing.T) {
	shapes := [][2]int{{300, 301}, {2, 70_000}, {70_000, 2}}
	if testing.Short() {
		shapes = [][2]int{{130, 131}}
	}
	for _, s := range shapes {
		a := random(1009, s[0], s[1])
		for _, format := range writable {
			checkRoundTrip(t, a, format)
		}
	}
	if !testing.Short() {
		checkRoundTrip(t, random(2, 1<<20+1, 2), matio.MTX)
	}
}

func TestWrittenText(t *testing.T) {
	a := must(tiles.FromRows(gf(1009), [][]uint64{{1, 0, 30}, {400, 5, 1008}}))
	for format, want := range map[matio.Format]string{
		matio.Auto:     "1 0 30\n400 5 1008\n",
		matio.CSV:      "1,0,30\n400,5,1008\n",
		matio.MTX:      array + "integer general\n% Field: GF(1009)\n2 3\n1\n400\n0\n5\n30\n1008\n",
		matio.SMS:      "2 3 M\n1 1 1\n1 3 30\n2 1 400\n2 2 5\n2 3 1008\n0 0 0\n",
		matio.Brackets: "[[1,0,30],\n [400,5,1008]]\n",
	} {
		if got := string(written(a, format)); got != want {
			t.Errorf("%v: got %q, want %q", format, got, want)
		}
	}
}

func TestRowsAreMarkedOnlyWhenTheyWouldBeMisread(t *testing.T) {
	for text, marked := range map[string]bool{
		"2 2\n1 0\n0 1\n":           true,
		"2 2 1\n1 1 5\n":            true,
		"17 16 16\n" + diagonal(16): true,
		"17 16 20\n" + diagonal(16): true,
		"15 16 16\n" + diagonal(16): false,
		"1 2\n3 4\n":                false,
		"2 2 1 0 0 1\n":             false,
	} {
		a := must(matio.Read(strings.NewReader(text), gf(1009), matio.WithFormat(matio.Rows)))
		if marked {
			text = "# rows\n" + text
		}
		if got := string(written(a, matio.Rows)); got != text {
			t.Errorf("got %q, want %q", got, text)
		}
		checkRoundTrip(t, a, matio.CSV)
	}
}

func TestWriteFileFollowsTheExtension(t *testing.T) {
	a := random(1009, 4, 5)
	for name, opening := range map[string]string{
		"a.SMS": "4 5 M", "a.mtx": "%%", "a.npy": "\x93NUMPY", "a.json": "[[", "a.csv.gz": "\x1f\x8b", "a.zst": "\x28\xb5",
	} {
		path := filepath.Join(t.TempDir(), name)
		if err := matio.WriteFile(path, a, matio.Auto); err != nil {
			t.Fatal(err)
		}
		if data := must(os.ReadFile(path)); !bytes.HasPrefix(data, []byte(opening)) {
			t.Errorf("%s starts %.10q", name, data)
		}
		if got, err := matio.ReadFile(path, a.Field()); err != nil || !got.Equal(a) {
			t.Errorf("%s reads back as %v, %v", name, got, err)
		}
	}
}

func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, opts := range map[string][]matio.Option{"a.alist": nil, "a.bz2": nil, "a.zst": {matio.WithContext(cancelled)}} {
		dir := t.TempDir()
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
			t.Fatal(err)
		}
		err := matio.WriteFile(path, random(7, 2, 2), matio.Auto, opts...)
		if err == nil || string(must(os.ReadFile(path))) != "old" || len(must(os.ReadDir(dir))) != 1 {
			t.Errorf("%s: error %v, folder %v", name, err, must(os.ReadDir(dir)))
		}
	}
}

// fullDisk takes a number of bytes, and then fails.
type fullDisk struct{ room int }

var errFull = errors.New("full")

func (d *fullDisk) Write(p []byte) (int, error) {
	if d.room -= len(p); d.room < 0 {
		return 0, errFull
	}
	return len(p), nil
}

func TestWriteReportsAFullDisk(t *testing.T) {
	a := random(1009, 5, 5)
	for _, format := range writable {
		size := len(written(a, format))
		for _, room := range []int{0, size / 2, size - 1} {
			if err := matio.Write(&fullDisk{room}, a, format); !errors.Is(err, errFull) {
				t.Errorf("%v with room for %d of %d bytes: got %v", format, room, size, err)
			}
		}
	}
}
