package matio_test

import (
	"testing"

	"github.com/pluqpar/pluqpar/tiles/matio"
)

const fence = "```"

var printSamples = []sample{
	{text: ". . .\n1 2 1\n2 1 1", p: 3, want: "[0 0 0; 1 2 1; 2 1 1]"},
	{text: " 1 .\n . 1\n", want: "[1 0; 0 1]"},
	{text: "2×2 SparseMatrixCSC{Int64, Int64} with 1 stored entry:\n ⋅  ⋅\n 3  ⋅", want: "[0 0; 3 0]", note: "skipped"},
	{text: "True,False\nFALSE,TRUE", want: "[1 0; 0 1]"},
	{text: "1,.\n2,3", want: `line 1: found "."`},
	{text: ".,1\n2,3", want: "line 1: found an empty cell in column 1"},
	{text: "z = Z(9)\n z^1 .\n . .", p: 3, want: "line 1: found the modulus 9, expected 3"},
	{text: "1 2 3 4\n⋮\n1 2 3 4", want: `line 2: found "⋮", expected every entry`},

	{text: " a b\n0 1 2\n1 3 4", want: square, note: "first column"},
	{text: " 0 1\n0 1 2\n1 3 4", want: square, note: "first column"},
	{text: " a b\nx 1 2\ny 3 4", want: square, note: "first column"},
	{text: "    0  1\n7   1  2\n12  3  4", want: square, note: "first column"},
	{text: "  V1 V2\n1  1  2\n2  3  4", want: square, note: "first column"},
	{text: " a b\n0 1 2\n5 3 4", want: square, note: "first column", warning: "does not count the rows"},
	{text: "V1 V2\n1 1 2\n2 3 4", want: "[1 1 2; 2 3 4]", note: "skipped", warning: "it counts the rows and has no name"},
	{text: "  my matrix\n1 2 3\n4 5 6", want: plain, note: "skipped the title"},
	{text: " Matrix 7\n0 1 2\n1 3 4", want: "[0 1 2; 1 3 4]", note: "skipped the title"},
	{text: " A =\n0 1\n1 0", want: "[0 1; 1 0]", note: "skipped the title"},
	{text: "\"1\" 5 6\n\"2\" 7 8", want: "[1 5 6; 2 7 8]", warning: "it alone is in quotes"},
	{text: "\"1\",\"2\"\n5,6", want: "[1 2; 5 6]", warning: "the numbers of the columns"},
	{text: "0,1,2\n7,5,6", want: "[0 1 2; 7 5 6]", warning: "the numbers of the columns"},
	{text: "0,1,2\n7,5,6", from: matio.CSV, want: "[0 1 2; 7 5 6]"},
	{text: " 0 1 2\n 3 4 5", want: "[0 1 2; 3 4 5]"},
	{text: " 0 1 2 3\n[4 5 6 7]", want: `line 2: found "["`},
	{text: "x 0 y\n1 2 3\n4 5 6", want: plain, note: "skipped", warning: "as long as a row"},
	{text: "- - -\n1 2 3\n4 5 6", want: plain, note: "skipped", warning: "as long as a row"},

	{text: "     [,1] [,2] [,3]\n[1,]    1    2    3\n[2,]    4    5    6", want: plain},
	{text: "     [,1] [,2]\n[1,]    1    2\n[2,]    4    5\n     [,3]\n[1,]    3\n[2,]    6", want: plain},
	{text: "     a b\n[1,] 1 2\n[2,] 4 5\n     c\n[1,] 3\n[2,] 6", want: plain, note: "skipped"},
	{text: "  [,1] [,2]\nx    1    2\ny    3    4", want: square},
	{text: "2 x 2 sparse Matrix of class \"dgCMatrix\"\n\n[1,] 1 .\n[2,] . 4", want: "[1 0; 0 4]", note: "skipped"},
	{text: "     [,1] [,2] [,3]\n", want: "[0×3 over GF(1009)]"},
	{text: "A =\n\n Columns 1 and 2:\n\n 1 2\n 4 5\n\n Column 3:\n\n 3\n 6\n", want: plain, note: "skipped"},
	{text: "     [,1]\n[1,]    1\n[3,]    2", want: `line 3: found "3", expected the label of row 2`},
	{text: "     [,1]\n[1,]    1\n [ reached getOption(\"max.print\") ]", want: `line 3: found "reached", expected the label of row 2`},
	{text: "Columns 1 through 2\n1 2\n3 4\nColumns 3 through 4\n1 2", want: "line 5: found 1 row in a block of columns, expected 2"},
	{text: "Columns 1 through 2\n1 2\nColumn 4\n1", want: `line 3: found "Column 4", expected the columns from 3 on`},
	{text: "Columns 1 through 3\n1 2", want: "line 2: found a row of 2 entries, expected 3"},

	{text: "2\n3\n1 2 3\n4 5 6", want: plain},
	{text: "3\n3\n1 2 3\n4 5 6", want: "line 4: found the end of the file, expected 9 entries"},
	{text: "2,2\n1,0\n0,1", want: "[2 2; 1 0; 0 1]"},
	{text: "2,2,1\n1,1,5", want: "[2 2 1; 1 1 5]"},

	{text: fence + "\n1 2 3\n4 5 6\n" + fence + "\n", want: plain},
	{text: "Here it is:\r" + fence + "text\r2 3 M\r1 1 1\r0 0 0\r  " + fence + "\rThanks!", want: "[1 0 0; 0 0 0]", note: "ignored the text after"},
	{text: fence + "sh\nrun it\n" + fence + "\n" + fence + "\n[[1, 2], [3, 4]]\n" + fence, want: square, note: "skipped"},
	{text: fence + "\n1 2\n3 4\n" + fence + "\n" + fence + "\n5 6\n" + fence, want: square, warning: "read only this block"},
	{text: fence + "\n1 2\n3 4\n", want: square, warning: "may be cut off"},
	{text: "`[[1, 2], [3, 4]]`", want: square},
}

func TestPrints(t *testing.T) { checkSamples(t, printSamples) }

var statementSamples = []sample{
	{text: "3×2 Matrix{Int64}:\n 2  2\n 1  0\n 0  1", want: "[2 2; 1 0; 0 1]", note: "skipped"},
	{text: "2-element Vector{Int64}:\n 10\n 11", p: 2, want: "[0; 1]", note: "skipped"},
	{text: "3×3 Matrix{Int64}:\n 1  2  3\n 4  5  6", want: "line 3: found a 2 x 3 matrix, expected 3 x 3 as line 1 says"},
	{text: "  2×2 int32 matrix\n\n 1 2", want: "line 3: found a 1 x 2 matrix, expected 2 x 2"},
	{text: "Field: GF(7)\n8 9", noField: true, want: "[1 2]", note: "skipped"},

	{text: "# a 2x3 matrix over GF(1009), with a 2 by 2 block\n1 2 3\n4 5 6", want: plain},
	{text: "# 3 x 3\n1 2 3\n4 5 6", want: plain, warning: `line 1: "# 3 x 3" gives a size that the 2 x 3 matrix under it does not have`},
	{text: "% rows=2 cols=4\n[[1,2,3],[4,5,6]]", want: plain, warning: "gives a size"},
	{text: "# shape: (3, 3)\n1 2 3\n4 5 6", want: plain, warning: "gives a size"},
	{text: "% from a 5 x 5 board\n2 3 D\n1 2 3 4 5 6", want: plain},
	{text: "# entries in GF(4)\n1 2 3\n4 5 6", want: plain, warning: "speaks of the modulus 4, and the matrix was read over GF(1009)"},
	{text: "# p = 7\n1 2 3\n4 5 6", want: plain, warning: "modulus 7"},
	{text: "1 2 3\n4 5 6\n% Field: GF(7)", want: plain, warning: "line 3: "},

	{text: "1 2\n3 2.305843009213693952e+18", p: 1<<61 - 1, want: "[1 2; 3 1]", warning: `line 2: the decimal "2.305843009213693952e+18" was probably rounded`},
	{text: array + "real general\n1 1\n-1e20", p: 7, want: "[5]", warning: "line 3: the decimal"},
	{text: "1.23457E+11", p: 7, want: "[5]", warning: "rounded"},
	{text: "9007199254740991.0 2305843009213693952 1e+06 0e+99 1.000000e+00", p: 7, want: "[3 2 1 0 1]"},
}

func TestWhatAFileSaysOfItself(t *testing.T) { checkSamples(t, statementSamples) }
