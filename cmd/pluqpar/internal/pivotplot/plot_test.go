package pivotplot

import (
	"bytes"
	"encoding/xml"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

type picture struct {
	Paths []struct {
		Class string `xml:"class,attr"`
		Data  string `xml:"d,attr"`
	} `xml:"g>path"`
	Labels []string `xml:"g>text"`
}

func draw(t *testing.T, p Plot) (parsed picture, size int) {
	t.Helper()
	var out bytes.Buffer
	if err := p.WriteSVG(&out); err != nil {
		t.Fatal(err)
	}
	if err := xml.Unmarshal(out.Bytes(), &parsed); err != nil || bytes.Contains(out.Bytes(), []byte("%!")) {
		t.Fatalf("malformed picture (%v): %s", err, out.Bytes())
	}
	return parsed, out.Len()
}

func TestMarksAndLabels(t *testing.T) {
	got, _ := draw(t, Plot{Rows: 2, Cols: 5, Origin: 1, Pivots: maps.All(map[int]int{0: 4, 1: 3})})
	var marks []string
	for _, path := range got.Paths {
		if path.Class != "grid" {
			marks = append(marks, path.Data)
		}
	}
	if want := []string{"M0 0h1v1h-1zM0 1h1v1h-1z", "M3 0h2v1h-2z", "M4 0h1v1h-1zM3 1h1v1h-1z"}; !slices.Equal(marks, want) {
		t.Errorf("marks are %q, want %q", marks, want)
	}
	if want := []string{"1", "2", "1", "2", "4"}; !slices.Equal(got.Labels, want) {
		t.Errorf("labels are %q, want %q", got.Labels, want)
	}
}

func TestEveryShapeStaysSmall(t *testing.T) {
	scattered := rand.New(rand.NewPCG(1, 2)).Perm(50000)
	for _, p := range []Plot{
		{Pivots: slices.All([]int{})},
		{Cols: 7, Origin: 1, Pivots: slices.All([]int{})},
		{Rows: 1, Cols: math.MaxInt32, Pivots: slices.All([]int{math.MaxInt32 - 1})},
		{Rows: 50000, Cols: 50000, Pivots: slices.All(scattered)},
	} {
		if _, size := draw(t, p); size > 500_000 {
			t.Errorf("%d×%d takes %d bytes", p.Rows, p.Cols, size)
		}
	}
}
