package matio_test

import (
	"testing"

	"github.com/pluqpar/pluqpar/tiles/matio"
)

var digitSamples = []sample{
	{text: "1101100\n1011010\n0111001\n", p: 2, want: "[1 1 0 1 1 0 0; 1 0 1 1 0 1 0; 0 1 1 1 0 0 1]"},
	{text: "110\n101", p: 2, want: "[1 1 0; 1 0 1]"},
	{text: "H =\n\"120\",\n\"012\", # second", p: 3, want: "[1 2 0; 0 1 2]", note: "skipped"},
	{text: "2 3\n101\n011", p: 2, want: "[1 0 1; 0 1 1]"},
	{text: "2 3\n123\n456", want: plain},
	{text: "123\n456", from: matio.Digits, want: plain},
	{text: "123\n456", want: "[123; 456]"},
	{text: "110\n101", p: 2, from: matio.Rows, want: "[0; 1]"},
	{text: "110\n1", p: 2, want: "[0; 1]"},
	{text: "12000000\n10000002\n21000000", p: 3, want: "[0; 0; 0]", warning: "--from digits reads a 3 x 8 matrix"},
	{text: "12000000\n10000002\n21000000", p: 1<<31 - 1, want: "[12000000; 10000002; 21000000]"},
	{text: "10 11\n01 10", p: 2, want: "[0 1; 1 0]", warning: `line 2: read "01" as one number; --from digits`},
	{text: "10 11\n01 10", p: 2, from: matio.Rows, want: "[0 1; 1 0]"},
	{text: "10 11\n01 10", p: 2, from: matio.Digits, want: "[1 0 1 1; 0 1 1 0]"},
	{text: "[101]\n[011]", p: 2, want: "[1; 1]", warning: "--from digits"},
	{text: "[10|1]\n[01|1]", p: 2, from: matio.Digits, want: "[1 0 1; 0 1 1]"},
	{text: "2 2\n10\n01", p: 2, want: "[1 0; 0 1]"},
	{text: "3 3\n101\n011", p: 2, want: "line 3: found a 2 x 3 matrix, expected 3 x 3 as line 1 says: it may be cut off"},
	{text: "# none", from: matio.Digits, want: "line 1: found the end of the file"},
	{text: "101\n01", from: matio.Digits, want: "line 2: found a row of 2 entries, expected 3"},
	{text: "101\n0-1", from: matio.Digits, want: `line 2: found "0-1", expected a row of digits`},
}

func TestDigits(t *testing.T) { checkSamples(t, digitSamples) }

var meatAxeSamples = []sample{
	{text: "matrix field=2 rows=2 cols=2\n10\n01", noField: true, want: "[1 0; 0 1]"},
	{text: "# from the Atlas\nmatrix field=7 nor=2 noc=3\n12\n3\n45\n6\n", p: 7, want: plain},
	{text: "matrix field=11 rows=2 cols=2\n 1 10\n 4  1", noField: true, want: "[1 10; 4 1]"},
	{text: "integer matrix rows=1 cols=2\n-1 10", want: "[1008 10]"},
	{text: " 1     2     2     2\n10\n01", noField: true, want: "[1 0; 0 1]"},
	{text: "2 5 2 3\n3\n1", noField: true, want: "[0 0 1; 1 0 0]"},
	{text: "5 7 1 2\n-1 10", noField: true, want: "[6 3]"},
	{text: "6 11 2 3\n1 2 3\n4 5 6", noField: true, want: plain},
	{text: "6 11 1 4\n1 2 3 4", p: 11, want: "[6 0 1 4; 1 2 3 4]", warning: "--from meataxe"},
	{text: "6 11 1 4\n1 2 3 4", noField: true, from: matio.MeatAxe, want: "[1 2 3 4]"},

	{text: "matrix field=11 rows=2 cols=2\n1 3\n4 1", p: 7, want: "line 1: found the modulus 11, expected 7 as given with -p"},
	{text: "matrix field=25 rows=1 cols=1\n1", p: 5, want: "line 1: found the modulus 25, expected 5 as given with -p: 25 is not prime"},
	{text: "1 4 1 2\n13", p: 2, want: "line 1: found the modulus 4, expected 2"},
	{text: "matrix field=2 rows=2 cols=2\n10", p: 2, want: "line 2: found the end of the file, expected 4 entries for a 2 x 2 matrix, not 2"},
	{text: "matrix field=2 rows=1 cols=2\n101", p: 2, want: `line 2: found "101", expected at most 2 more digits`},
	{text: "matrix field=2 rows=1 cols=2\n12", p: 2, want: "line 2: found the entry 2, expected one below the field's size 2"},
	{text: "matrix field=2 rows=1 cols=1\n1\nmatrix field=2 rows=1 cols=1\n1", p: 2, want: `line 3: found "matrix", expected the end of the file`},
	{text: "permutation degree=2\n2\n1", want: "line 1: found a MeatAxe permutation, expected a matrix"},
}

func TestMeatAxe(t *testing.T) { checkSamples(t, meatAxeSamples) }

const octave = "# Created by Octave\n# name: A\n# type: "

var octaveSamples = []sample{
	{text: octave + "matrix\n# rows: 2\n# columns: 3\n 1 2 3\n 4 5 6\n\n\n", want: plain},
	{text: octave + "matrix\n# rows: 3\n# columns: 2\n 2 2\n 1 0\n 0 1\n", want: "[2 2; 1 0; 0 1]"},
	{text: octave + "matrix\n# rows: 0\n# columns: 3\n", want: "[0×3 over GF(1009)]"},
	{text: octave + "sparse matrix\n# nnz: 4\n# rows: 4\n# columns: 4\n" + diagonal(4), want: identityOver(4, 4)},
	{text: octave + "diagonal matrix\n# rows: 4\n# columns: 3\n1\n1\n1\n", want: identityOver(3, 4)},
	{text: octave + "permutation matrix\n# size: 3\n# orient: c\n2\n3\n1\n", want: "[0 0 1; 1 0 0; 0 1 0]"},
	{text: octave + "permutation matrix\n# size: 3\n# orient: r\n2\n3\n1\n", want: "[0 1 0; 0 0 1; 1 0 0]"},
	{text: octave + "int32 matrix\n# ndims: 2\n 2 3\n 1\n 4\n 2\n 5\n 3\n 6\n", want: plain},
	{text: octave + "global scalar\n5\n", want: "[5]"},
	{text: "# name: H\n# type: parity checks\n1 2 3\n4 5 6", want: plain},

	{text: octave + "scalar\n5\n\n# name: B\n# type: scalar\n6\n", want: `line 6: found the variable "B" after "A", expected one matrix`},
	{text: octave + "matrix\n# rows: 2\n# columns: 2\n 1 2\n", want: "line 6: found the end of the file, expected 4 entries"},
	{text: octave + "matrix\n# rows: 1\n 1 2\n", want: `line 5: found "1", expected "# rows:" and "# columns:"`},
	{text: octave + "matrix\n# ndims: 3\n 1 1 1\n 1\n", want: `line 3: found an array of "3" dimensions`},
	{text: octave + "double_range\n# base, limit, increment\n1 3 1\n", want: `line 3: found a variable of the type "double_range"`},
	{text: octave + "complex matrix\n# rows: 1\n# columns: 1\n (1,2)\n", want: `line 3: found a variable of the type "complex matrix"`},
	{text: "1 2", from: matio.Octave, want: `line 1: found "1", expected the comment "# type: matrix"`},
}

func TestOctave(t *testing.T) { checkSamples(t, octaveSamples) }

var tripleSamples = []sample{
	{text: diagonal(4), want: asRows(diagonal(4)), warning: "choose with --from triples or --from rows"},
	{text: "i,j,v\n0,0,5\n1,0,5\n0,1,5", want: "[0 0 5; 1 0 5; 0 1 5]", note: "skipped", warning: "--from triples"},
	{text: diagonal(4) + "4 4 0", want: asRows(diagonal(4) + "4 4 0"), warning: "--from triples"},
	{text: "1 2 3\n4 5 6\n7 8 9", want: "[1 2 3; 4 5 6; 7 8 9]"},
	{text: "1 1 1\n3 3 1\n2 2 1\n4 4 1", want: "[1 1 1; 3 3 1; 2 2 1; 4 4 1]"},
	{text: diagonal(4), from: matio.Rows, want: asRows(diagonal(4))},
	{text: diagonal(4), from: matio.Triples, want: identityOver(4, 4)},
	{text: "1,1,2\n0,2,-1\n1,1,3", from: matio.Triples, want: "[0 0 1008; 0 5 0]"},
	{text: "1 1 2\n2 3 0", from: matio.Triples, want: "[2 0 0; 0 0 0]"},
	{text: "1 2\n2 1", from: matio.Triples, want: "[0 1; 1 0]"},
	{text: "nc: 3\nmc: 3\nnnz: 3\n0 0\n1 1\n2 2", p: 2, want: identityOver(3, 3)},
	{text: "nc: 3\nmc: 2\nnct: 3\nmct: 2\nnnz: 1\npuncture [0]: \nshorten [0]: \n1 1", p: 2, want: "[0 0 0; 0 1 0]", note: "skipped 2 lines"},

	{text: "nc: 3\nmc: 3\nnnz: 3\n0 0\n1 1", p: 2, want: "line 1: found 2 entries, expected the 3 that the header counts"},
	{text: "nc: 2\nmc: 2\n0 2", p: 2, want: `line 3: found "2", expected a column index from 0 to 1`},
	{text: "1 1 1\n2 2\n", from: matio.Triples, want: "line 2: found the end of the line, expected an entry"},
	{text: "", from: matio.Triples, want: "line 1: found the end of the file"},
	{text: "1 1 1 1\n", from: matio.Triples, want: `line 1: found "1", expected the end of the line`},
}

func TestTriples(t *testing.T) { checkSamples(t, tripleSamples) }
