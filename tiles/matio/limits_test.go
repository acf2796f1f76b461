package matio_test

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// endless repeats a text for ever. It fails a reader that takes far more than any limit.
type endless struct {
	text string
	at   int
}

func repeating(opening, text string) io.Reader {
	return io.MultiReader(strings.NewReader(opening), &endless{text: strings.Repeat(text, 4096)})
}

func (e *endless) Read(p []byte) (int, error) {
	if e.at > 80<<20 {
		return 0, errors.New("read past every limit")
	}
	n := copy(p, e.text[e.at%len(e.text):])
	e.at += n
	return n, nil
}

func TestSidesAboveTheLimit(t *testing.T) {
	checkSamples(t, []sample{
		{text: "4294967296 4294967296 M\n0 0 0", want: `line 1: found "4294967296", expected a number of rows from 0 to 2147483647`},
		{text: "1152921504606846976 0 M\n0 0 0", want: `line 1: found "1152921504606846976", expected a number of rows`},
		{text: array + "real general\n1 2147483648\n", want: `line 2: found "2147483648", expected a number of columns`},
		{text: "18446744073709551617 1 D\n1", want: `line 1: found "18446744073709551617", expected a number of rows`},
		{text: "Matrix(2147483648)", want: `line 1: found "2147483648", expected a number of rows`},
		{text: "<2147483648 x 0 integer matrix mod 1009>", want: `line 1: found "<2147483648 x 0`},
		{text: "# rows\n# empty, 2147483648 x 0", want: `line 2: found "# empty`},
		{text: npyFile("'|u1'", "False", "1152921504606846976, 0", ""), want: "found a side of 1152921504606846976, expected at most 2147483647"},
		{text: "2147483647 2147483647 M\n0 0 0", p: 1<<64 - 59, want: "line 1: a 2147483647×2147483647 matrix over GF(18446744073709551557) needs more than"},
	})
}

func TestLongEntries(t *testing.T) {
	skipIfShort(t)
	const tooLong = "expected an entry of at most a million digits"
	million := "1" + strings.Repeat("0", 999_999)
	for text, want := range map[string]string{
		million:                 "[6]", // 10⁶ ≡ 1, so this is 10³
		"1e999999":              "[6]",
		million + "0":           tooLong,
		"1e1000000":             tooLong,
		"1e-999999999999999999": tooLong,
	} {
		if got := read(strings.NewReader(text), gf(7)); !strings.Contains(got.String(), want) || len(got.String()) > 200 {
			t.Errorf("%.30s: got %.300v, want %s", text, got, want)
		}
	}
	if got := read(repeating("1 2\n3 ", "9"), gf(7)); !strings.Contains(got.String(), tooLong) {
		t.Errorf("endless digits: got %v", got)
	}
}

func TestTextWithNoEntry(t *testing.T) {
	skipIfShort(t)
	comment := "#" + strings.Repeat("-", 999) + "\n"
	for _, c := range [][2]string{{"", comment}, {"1 2 3 4\n#", "x"}, {"[[1]]", strings.Repeat("x", 999) + " "}} {
		if got := read(repeating(c[0], c[1]), gf(7)); !strings.Contains(got.String(), "more than 64 MB of text with no entry") {
			t.Errorf("%q and then %.10q for ever: got %v", c[0], c[1], got)
		}
	}
}

func allocatedBy(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestTooLargeAMatrixIsRefusedBeforeItsAllocation(t *testing.T) {
	const allowed = 1 << 30
	want := matio.MemoryError{Rows: 30000, Cols: 40000, Needed: must(tiles.MatrixBytes(gf(1009), 30000, 40000)), Allowed: allowed}
	for _, text := range []string{
		"30000 40000 M\n0 0 0",
		coordinate + "real general\n30000 40000 0",
		"Matrix({(30000,40000)=1})",
		"<30000 x 40000 integer matrix mod 1009>",
		npyFile("'|u1'", "False", "30000, 40000", ""),
	} {
		var got outcome
		size := allocatedBy(func() { got = read(strings.NewReader(text), gf(1009), matio.WithMaxMemory(allowed)) })
		refusal, ok := errors.AsType[*matio.MemoryError](got.err)
		if ok && refusal.Allowed < allowed { // on a small machine
			want.Allowed = refusal.Allowed
		}
		if !ok || *refusal != want || size > 8<<20 {
			t.Errorf("%q: allocated %d bytes, and got %v", text, size, got)
		}
	}
	if got := read(strings.NewReader("2000000000 2000000 M\n0 0 0"), gf(1009)); !tooLarge(got.err) {
		t.Errorf("more than any machine has: got %v", got)
	}
}

func TestEndlessPipesMeetTheMemoryLimit(t *testing.T) {
	skipIfShort(t)
	for _, c := range [][2]string{
		{"", "1 2 3 4\n"}, {"", "1 "}, {"", "0 0\n"}, {"", "5 5 5\n"}, {"", "2000000000 2000000000\n"}, {"", "2000000000 "},
		{"[", "[1,2],"}, {"Matrix([", "[1],"}, {",0\n", "1,1\n"},
	} {
		if got := read(repeating(c[0], c[1]), gf(1009), matio.WithMaxMemory(1<<18)); !tooLarge(got.err) {
			t.Errorf("%q and then %q for ever: got %v", c[0], c[1], got)
		}
	}
}

func TestRepeatsAmongManyZeros(t *testing.T) {
	var text strings.Builder
	text.WriteString("500 500 M\n")
	for i := 1; i <= 500; i++ {
		fmt.Fprintf(&text, "%d %d 2\n", i, i)
	}
	whole, matrix := text.String()+"0 0 0", must(tiles.MatrixBytes(gf(2), 500, 500))
	if got := read(strings.NewReader(whole), gf(2)); got.err != nil || !got.matrix.IsZero() {
		t.Errorf("got %v", got)
	}
	if got := read(strings.NewReader(whole), gf(2), matio.WithMaxMemory(matrix)); !tooLarge(got.err) {
		t.Errorf("with no room for their positions: got %v", got)
	}
	if got := read(strings.NewReader(text.String()+"3 3 1\n0 0 0"), gf(2)); !strings.Contains(got.String(), "second entry at (3, 3)") {
		t.Errorf("with a repeat: got %v", got)
	}
}

func TestAFileIsReadWithNoSecondCopy(t *testing.T) {
	skipIfShort(t)
	const n, buffers = 1500, 12 << 20
	field, row := gf(1<<64-59), strings.Repeat("1 ", n)+"\n"
	body := strings.Repeat(row, n)
	for _, opening := range []string{"", "1500 1500\n"} {
		input := strings.NewReader(opening + body)
		size := allocatedBy(func() { must(matio.Read(input, field, matio.WithWorkers(1))) })
		if matrix := must(tiles.MatrixBytes(field, n, n)); size > matrix+buffers {
			t.Errorf("under %q: allocated %d bytes for a matrix of %d", opening, size, matrix)
		}
	}
}
