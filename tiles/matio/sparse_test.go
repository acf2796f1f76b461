package matio_test

import (
	"bytes"
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

var smsSamples = []sample{
	{text: "2 3 M\n2 3 -1\n1 1 1/2\n0 0 0\n", want: "[505 0 0; 0 0 1008]"},
	{text: "% note\n\n1 2 i\n1\t2 4\n0 0 0", want: "[0 4]"},
	{text: "1 2 P 1 1 3 1 2 4 0 0 0", want: "[3 4]"},
	{text: "1,2,r\n1,2,4\n0,0,0", want: "[0 4]"},
	{text: "Boundary map\n1 2 M\n1 2 4\n0 0 0", want: "[0 4]", note: "title"},
	{text: "0 0 M\n0 0 0", want: "[0×0 over GF(1009)]"},
	{text: "2 3 S\n2 0 1 2 3\n0\n", want: "[1 0 3; 0 0 0]"},
	{text: "2 3 d\n1 2 3 4\n5 6", want: plain},

	{text: "2 2 M\n1 1 1\n", want: "line 2: found the end of the file, expected the last line 0 0 0: it may be cut off"},
	{text: "2 2 M\n1 1 1\n0 0", want: "line 3: found the end of the file"},
	{text: "2 2 M\n1 1\n2 2 1\n0 0 0", want: "line 2: found the end of the line, expected an entry"},
	{text: "2 2 M\n1 1 1\n3 1 1\n0 0 0", want: `line 3: found "3", expected a row index from 1 to 2`},
	{text: "2 2 M\n1 -1 1\n0 0 0", want: `line 2: found "-1", expected a column index from 1 to 2`},
	{text: "2 2 M\n1 1010 1\n0 0 0", want: `line 2: found "1010", expected a column index`},
	{text: "2 2 M\n0 1 1\n0 0 0", want: `line 2: found "1", expected 0 0 0 on a line that starts with 0`},
	{text: "2 2 M\n0 0 0\n1 1 1", want: `line 3: found "1", expected the end of the file after 0 0 0`},
	{text: "2 2 X\n1 1 1\n0 0 0", want: `line 1: found "X", expected one of the SMS letters`},
	{text: "-2 2 M\n0 0 0", want: `line 1: found "-2", expected a number of rows`},
	{text: "2 3 S\n1 3 1\n0", want: `line 2: found "3", expected a column index from 0 to 2`},
	{text: "2 3 S\n1 2 1\n", want: "line 2: found the end of the file"},
	{text: "2 3 D\n1 2 3 4 5", want: "line 2: found the end of the file"},

	{text: "1 1 M\n1 1 2\n1 1 3\n0 0 0", want: "line 3: found a second entry at (1, 1), expected each position once: choose with --duplicates sum or --duplicates last"},
	{text: "1 1 M\n1 1 1009\n1 1 3\n0 0 0", want: "line 3: found a second entry"},
	{text: "1 1 M\n1 1 2\n1 1 3\n0 0 0", duplicates: matio.DuplicatesSum, want: "[5]"},
	{text: "1 1 M\n1 1 2\n1 1 0\n0 0 0", duplicates: matio.DuplicatesLast, want: "[0]"},
}

func TestSMS(t *testing.T) { checkSamples(t, smsSamples) }

const (
	coordinate = "%%MatrixMarket matrix coordinate "
	array      = "%%MatrixMarket matrix array "
)

var marketSamples = []sample{
	{text: array + "integer general\n2 3\n1\n4\n2\n5\n3\n6\n", want: plain},
	{text: "\n%matrixmarket  MATRIX\tArray Double General\n%\n\n2 3 1.0 4 2 5 3 6e0", want: plain},
	{text: array + "real symmetric\n3 3\n1\n2\n3\n4\n5\n6", want: "[1 2 3; 2 4 5; 3 5 6]"},
	{text: array + "real skew-symmetric\n3 3\n1\n2\n3", p: 7, want: "[0 6 5; 1 0 4; 2 3 0]"},
	{text: array + "real skew-symmetric\n1 1\n", want: "[0]"},
	{text: coordinate + "unsigned-integer general\n1 2 1\n1 2 18446744073709551615", p: 1<<64 - 59, want: "[0 58]"},
	{text: coordinate + "pattern symmetric\n2 2 2\n1 1\n2 1", want: "[1 1; 1 0]"},
	{text: coordinate + "integer skew-symmetric\n2 2 1\n2 1 3", p: 7, want: "[0 4; 3 0]"},
	{text: coordinate + "integer symmetric\n2 2 2\n2 1 3\n1 2 3", want: "[0 6; 6 0]", note: "both triangles"},
	{text: coordinate + "integer general\n1 1 2\n1 1 2\n% again\n1 1 3", want: "[5]"},
	{text: coordinate + "integer general\n1 1 2\n1 1 2\n1 1 3", duplicates: matio.DuplicatesLast, want: "[3]"},

	{text: coordinate + "integer general\n2 2 2\n1 1 1\n", want: "line 3: found the end of the file, expected the 2 entries that the header counts, not 1: it may be cut off"},
	{text: coordinate + "integer general\n2 2 1\n1 1 1\n2 2 1", want: `line 4: found "2", expected the end of the file`},
	{text: coordinate + "integer general\n2 2\n1 1 1", want: "line 2: found the end of the line, expected a count of entries"},
	{text: coordinate + "pattern general\n2 2 2\n1 1 1\n2 2 1", want: "line 3: found the end of the line, expected a column index"},
	{text: coordinate + "integer skew-symmetric\n2 2 1\n1 1 3", want: "line 3: found an entry on the diagonal"},
	{text: coordinate + "complex general\n1 1 0", want: `line 1: found "complex" in the banner, expected integer or`},
	{text: coordinate + "integer\n1 1 0", want: "line 1: found the end of the banner, expected general or"},
	{text: array + "pattern general\n1 1\n1", want: `line 1: found "array pattern"`},
	{text: array + "real symmetric\n2 3\n1", want: "line 2: found the sizes 2 x 3, expected a square matrix"},
	{text: array + "real general\n", want: "line 1: found the end of the file, expected the line of sizes"},
	{text: array + "real general\n2 2 M\n0 0 0", want: `line 2: found "M", expected an integer`},
	{text: "1 1\n1", from: matio.MTX, want: `line 1: found "1", expected the banner %%MatrixMarket`},

	{text: array + "integer general\n% Field: GF(7)\n1 1\n9", noField: true, want: "[2]"},
	{text: array + "integer general\n% Field: GF(7)\n1 1\n9", p: 7, want: "[2]"},
	{text: array + "integer general\n% Field: GF(7)\n1 1\n9", want: "line 2: found the modulus 7, expected 1009 as given with -p"},
	{text: array + "integer general\n% written by LinBox::BlasMatrix<Modular<double> modulo 7>\n1 1\n9", noField: true, want: "[2]"},
	{text: array + "integer general\n% the rank is 1 modulo 7\n1 1\n9", want: "[9]"},
	{text: "% Field: GF(7)\n% modulo 5\n9", noField: true, want: "line 2: found the modulus 5, expected 7 as on line 1"},
	{text: "% Field: GF(8)\n9", noField: true, want: `line 1: found the modulus "8", expected a prime`},
	{text: "% Field: GF(2^3)\n9", p: 2, want: `line 1: found the modulus "2^3", expected 2`},
	{text: "%\u00a0Field:\u00a0GF(7)\n9", noField: true, want: "[2]"},
	{text: "9", noField: true, want: "the file names no modulus"},
}

func TestMatrixMarket(t *testing.T) { checkSamples(t, marketSamples) }

func TestNoModulusCanBeToldApart(t *testing.T) {
	if _, err := matio.Read(strings.NewReader("1 2"), tiles.Field{}); !errors.Is(err, matio.ErrNoModulus) {
		t.Errorf("got %v", err)
	}
}

func TestSparseListsReadBack(t *testing.T) {
	huge := matio.Sparse{Field: gf(7), Rows: tiles.MaxSide, Cols: tiles.MaxSide,
		Entries: []matio.Entry{{Row: tiles.MaxSide - 1, Col: 0, Value: 6}, {Row: 0, Col: 1, Value: 1}}}
	var out bytes.Buffer
	if err := matio.WriteSparse(&out, huge); err != nil {
		t.Fatal(err)
	}
	if want := coordinate + "integer general\n% Field: GF(7)\n2147483647 2147483647 2\n2147483647 1 6\n1 2 1\n"; out.String() != want {
		t.Errorf("wrote %q, want %q", &out, want)
	}
	if got, err := matio.ReadSparse(&out, tiles.Field{}); err != nil || !reflect.DeepEqual(got, huge) {
		t.Errorf("read %v, %v", got, err)
	}
}

func TestSparseRefusals(t *testing.T) {
	for _, s := range []matio.Sparse{
		{Rows: 1, Cols: 1},
		{Field: gf(7), Rows: 1, Cols: -1},
		{Field: gf(7), Rows: 1, Cols: 1, Entries: []matio.Entry{{Row: 0, Col: 1}}},
	} {
		if matio.WriteSparse(io.Discard, s) == nil {
			t.Errorf("wrote %v", s)
		}
	}
	if _, err := matio.ReadSparse(strings.NewReader(array+"integer general\n1 1\n1"), gf(7)); err == nil {
		t.Error("read an array as a list of entries")
	}
	long := coordinate + "pattern general\n1 1 999\n" + strings.Repeat("1 1\n", 999)
	_, err := matio.ReadSparse(strings.NewReader(long), gf(7), matio.WithMaxMemory(10_000))
	if _, ok := errors.AsType[*matio.MemoryError](err); !ok {
		t.Errorf("999 entries in 10,000 bytes: got %v", err)
	}
}
