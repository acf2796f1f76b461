package matio_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/tiles/matio"
)

const plain = "[1 2 3; 4 5 6]"

var rowSamples = []sample{
	{text: "1 2 3\n4 5 6\n", want: plain},
	{text: "1,2,3\r\n4,5,6", want: plain},
	{text: "1;2;3\r4;5;6\r", want: plain},
	{text: "1\t2\t3\n4\t5\t6\n", want: plain},
	{text: "\t1\t2\t3\n\t4\t5\t6\n", want: plain},
	{text: "  1   2 \t3  \n\n4 , 5 ,\t6\n\x1a", want: plain},
	{text: "1,2,3,\n,,,\n4,5,6,\n", want: plain, note: "no further column"},
	{text: "a,b,c\n1,2,\n4,5,\n", want: "line 2: found an empty cell in column 3"},
	{text: `"1","2"," 3"` + "\n" + `"4","5","6"`, want: plain},
	{text: "# caf\xe9\n1 2 3 % one\n% two\n4 5 6 # three", want: plain},
	{text: "7", want: "[7]"},
	{text: "1\n2\n3\n", want: "[1; 2; 3]"},

	{text: "-1 +2 −3 1010 1/2 -3/-3", want: "[1008 2 1006 1 505 1]"},
	{text: "8.000000000000000000e+00 1.5e1 200e-2 -0.0 3. 1D2", want: "[8 15 2 0 3 100]"},
	{text: "340282366920938463463374607431768211457", p: 9001, want: "[7633]"},
	{text: "9007199254740993.0", p: 1<<61 - 1, want: "[9007199254740993]", warning: "rounded"},
	{text: "1 2 3 4\n5 0.5 7 8", want: `line 2: found "0.5", expected an integer value`},
	{text: "0.5 1\n2 3", want: `line 1: found "0.5", expected an integer value`},
	{text: "NaN NaN\n2 3", want: `line 1: found "NaN", expected an integer`},
	{text: "1,#N/A\n2,3", want: `line 1: found "#N/A", expected an integer`},
	{text: "1/2018 1\n1 1", want: `line 1: found "1/2018", expected a denominator that the modulus does not divide`},
	{text: "1 2 3 4\n5 6 7 \x1b[0m", want: `line 2: found "\x1b", expected an integer`},
	{text: "\x00\x01\x02binary\n1\n", want: `line 1: found "\x00\x01\x02binary", expected text`},

	{text: "1 2 3 4\n\n5 6 7\n", want: "line 3: found a row of 3 entries, expected 4"},
	{text: "1\r\n2\r\n3 4\r\n", want: "line 3: found a row of 2 entries, expected 1"},
	{text: "1,2,3,4\n5,,7,8", want: "line 2: found an empty cell in column 2"},
	{text: "1\t2\t3\t4\n5\t\t7\t8", want: "line 2: found an empty cell in column 2"},
	{text: "1,2,3,4\n5,\"\",7,8", want: "line 2: found an empty cell in column 2"},
	{text: "1,2,3,4,\n,5,6,7,8", want: "line 2: found an empty cell in column 1"},
	{text: ",1,2\n3,4,5", want: "line 1: found an empty cell in column 1"},
	{text: "1,,3\n4,5,6", want: "line 1: found an empty cell in column 2"},
	{text: "1,3,\n4,5,6", want: "[4 5 6]", note: "took the first line for the sizes"},
	{text: "1\t2\t\n\t3\t4", want: "line 2: found a row that starts with 1 tab"},
	{text: "1,5;2,5\n3,5;4,5", want: "line 1: found both commas and semicolons"},
	{text: "1,000 2,000", want: "line 1: found both commas and spaces"},
	{text: "", want: "found no entries"},
	{text: "# nothing\n", from: matio.Rows, want: "found no entries"},

	{text: "My matrix (mod 7)\n1 2 3\n4 5 6", want: plain, note: `line 1: skipped the title or column names "My matrix (mod 7)"`, warning: "modulus 7"},
	{text: "Table 1\n-----\nx[0],x[1],x[2]\n1,2,3\n4,5,6", want: plain, note: "skipped 3 lines"},
	{text: "sep=;\n1;2;3\n4;5;6", want: plain, note: "skipped"},
	{text: ",Title,\n1,2,3\n4,5,6", want: plain, note: "skipped the title"},
	{text: ",0,1,2\n0,1,2,3\n1,4,5,6", want: plain, note: "first column"},
	{text: "\t0\t1\t2\n7\t1\t2\t3\n9\t4\t5\t6", want: plain, note: "first column"},
	{text: ",a,b,c\nrow one,1,2,3\nrow two,4,5,6", want: plain, note: "first column"},
	{text: ",a\nthe first row,1\nthe second,4", want: "[1; 4]", note: "first column"},
	{text: `"","V1","V2","V3"` + "\n\"1\",1,2,3\n\"2\",4,5,6", want: plain, note: "first column"},
	{text: `"V1" "V2" "V3"` + "\n\"1\" 1 2 3\n\"2\" 4 5 6", want: plain, note: "first column"},
	{text: ",a,b,c\nx,1,oops,3\ny,4,5,6", want: `line 2: found "oops"`},
	{text: ",a,b,c\nunit,m,m,m\n0,1,2,3\n1,4,5,6", want: plain, note: "first column"},
	{text: "about 1,2,3\n4,5,6", want: "line 1: found words among the numbers"},
	{text: "\"%%MatrixMarket matrix array real general\"\n1 2\n3\n4", want: `line 1: found "\"%%Matrix`},
	{text: "1 O 3 4\n5 6 7 8", want: `line 1: found words among the numbers of "1 O 3 4"`},
	{text: "1 2 3 4\nTotal 6 7 8", want: `line 2: found "Total"`},
	{text: "a 1\nb 2\n", want: `line 2: found "b 2" and no line of numbers alone`},
}

func TestRows(t *testing.T) { checkSamples(t, rowSamples) }

// diagonal returns n lines of a sparse identity matrix.
func diagonal(n int) string {
	var lines strings.Builder
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&lines, "%d %d 1\n", i, i)
	}
	return lines.String()
}

// identityOver returns the matrix of diagonal(n) in the given number of rows.
func identityOver(n, rows int) string {
	lines := make([]string, rows)
	for i := range lines {
		row := strings.Fields(strings.Repeat("0 ", n))
		if i < n {
			row[i] = "1"
		}
		lines[i] = strings.Join(row, " ")
	}
	return "[" + strings.Join(lines, "; ") + "]"
}

func asRows(text string) string {
	return "[" + strings.ReplaceAll(strings.TrimSpace(text), "\n", "; ") + "]"
}

const paddedAlist = "3 2\n2 2\n1 2 1\n2 2\n1 0\n1 2\n2 0\n1 2\n2 3\n"

var bareSamples = []sample{
	{text: "1 2\n3 4", want: "[1 2; 3 4]"},
	{text: "3 2\n1 0\n0 1", want: "[3 2; 1 0; 0 1]"},
	{text: "2 2\n1 0\n0 1", want: "line 1: found numbers that read as 3 rows of 2 entries or as a dense 2 x 2 matrix under its sizes: choose with --from rows or --from dense"},
	{text: "2 2\n1 0\n0 1", from: matio.Dense, want: "[1 0; 0 1]"},
	{text: "2 2\n1 0\n0 1", from: matio.CSV, want: "[2 2; 1 0; 0 1]"},
	{text: "# rows\n2 2\n1 0\n0 1", want: "[2 2; 1 0; 0 1]"},
	{text: "# rows cols\n2 3\n1 2 3\n4 5 6", want: plain},
	{text: "2 3\n1 2\n3\n\n4 5 6", want: plain},
	{text: "2 3  1 2 3 4 5 6", want: plain, note: "FLINT"},
	{text: "2 2  1/2 2 3 4", want: "[2 2 505 2 3 4]", warning: "--from dense reads a 2 x 2 matrix"},
	{text: "2 3 1 2 3 4 5 6", want: "[2 3 1 2 3 4 5 6]", note: "--from dense"},
	{text: "2 3 1 2 3 4 5 6", from: matio.Dense, want: plain},
	{text: "2 3\n1 2 3\n4 5", want: `line 1: found 5 numbers under "2 3" and another length on line 2, expected 6 for a dense matrix, rows of one length or an alist file: the file may be cut off`},
	{text: "2 3\n1 2 3\n4 5", from: matio.Dense, want: "line 3: found the end of the file, expected 6 entries for a 2 x 3 matrix, not 5: it may be cut off"},
	{text: "2 3\n1 2 3\n4 5 6\n7", from: matio.Dense, want: `line 4: found "7", expected the end of the file`},

	{text: paddedAlist, want: "[1 1 0; 0 1 1]"},
	{text: "3 2\n2 2\n1 2 1\n2 2\n1\n1 2\n2\n1 2\n2 3\n", want: "[1 1 0; 0 1 1]"},
	{text: "3 2\n1 1\n0 1 0\n0 1\n\n2\n\n\n2\n", want: "[0 0 0; 0 1 0]"},
	{text: paddedAlist[:len(paddedAlist)-4], want: "line 1: found 15 numbers"},
	{text: strings.Replace(paddedAlist, "2 3\n", "1 3\n", 1), want: "line 9: found column 1 in the list of row 2"},
	{text: strings.Replace(paddedAlist, "2 3\n", "3 3\n", 1), want: "line 9: found a column index twice"},

	{text: "2 2 1\n1 1 5", want: "line 1: found numbers that read as 2 rows of 3 entries or as a sparse 2 x 2 matrix: choose with --from rows or --from sms"},
	{text: "2 2 7\n1 1 5\n0 0 0", want: "line 1: found numbers that read as 3 rows"},
	{text: "2 2 1\n1 1 5", from: matio.SMS, want: "[5 0; 0 0]"},
	{text: "2 2 7 1 1 12 0 0 0", from: matio.SMS, noField: true, want: "[5 0; 0 0]"},
	{text: "2 2 7\n0 0 0", want: "[2 2 7; 0 0 0]"},
	{text: "2 2 2\n1 1 5", want: "[2 2 2; 1 1 5]"},
	{text: "15 15 15\n" + diagonal(15), want: "line 1: found numbers that read as 16 rows"},
	{text: "17 16 16\n" + diagonal(16), want: identityOver(16, 17), note: "read as sms"},
	{text: "17 16 7\n" + diagonal(16) + "0 0 0", noField: true, want: identityOver(16, 17), note: "read as sms"},
	{text: "17 16 7\n" + diagonal(16) + "0 0 0", want: "line 1: found the modulus 7, expected 1009 as given with -p"},
	{text: "17 16 20\n" + diagonal(16), want: "line 1: found 16 entries of a sparse 17 x 16 matrix, expected 20 or a last line 0 0 0: the file may be cut off; if it is a table of 3 columns, add --from rows"},
	{text: "15 16 16\n" + diagonal(16), want: asRows("15 16 16\n" + diagonal(16))},
	{text: "16 16 17\n1 1 0\n" + diagonal(16), want: asRows("16 16 17\n1 1 0\n" + diagonal(16)), note: "a position repeats"},
	{text: "16 16 17\n1 1 0\n" + diagonal(16), duplicates: matio.DuplicatesSum, want: identityOver(16, 16), note: "read as sms"},
}

func TestBareNumbers(t *testing.T) { checkSamples(t, bareSamples) }

// Entries of every length, sign and padding meet each of the tokenizer's loops.
func TestEntriesAgreeWithMathBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	entries := strings.Fields("18446744073709551615 18446744073709551616 -18446744073709551615 -0 000000000000000000000000007")
	for len(entries) < 3000 {
		digits := fmt.Sprint(rng.Uint64(), "", rng.Uint64())
		entries = append(entries, "-"[:rng.IntN(2)]+digits[:1+rng.IntN(26)])
	}
	rng.Shuffle(len(entries), func(i, j int) { entries[i], entries[j] = entries[j], entries[i] })
	var text strings.Builder
	for _, entry := range entries {
		text.WriteString(strings.Repeat(" ", rng.IntN(12)) + entry + "\n")
	}
	for _, p := range widths {
		a := must(matio.Read(strings.NewReader(text.String()), gf(p)))
		for i, entry := range entries {
			want, _ := new(big.Int).SetString(entry, 10)
			if got := a.At(i, 0); got != want.Mod(want, new(big.Int).SetUint64(p)).Uint64() {
				t.Fatalf("%s mod %d: got %d, want %v", entry, p, got, want)
			}
		}
	}
}
