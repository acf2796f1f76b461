package matio_test

import (
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/tiles/matio"
)

var bracketSamples = []sample{
	{text: "[[1 2 3]\n[4 5 6]\n]\n", want: plain},
	{text: "[[1,2,3],[4,5,6]]", want: plain},
	{text: "[\n\t[\n\t\t\"1\",\n\t\t2,\n\t\t3\n\t],\n\t[4, 5, 6,],\n]", want: plain},
	{text: "[1,2,3;4,5,6]", want: plain},
	{text: "A = [1 2 3; % first\n 4 5 6;];", want: plain},
	{text: "[1 2 3]\n\n[4 5\n 6]\n", want: plain},
	{text: "[(1, 2, 3), (4, 5, 6)]", want: plain},
	{text: "[\n(1, 2, 3),\n(4, 5, 6)\n]\n", want: plain},
	{text: "{{1, 2, 3}, {4, 5, 6}}", want: plain},
	{text: "array([[1., 2., 3.],\n       [4., 5., 6.]], dtype=float32)", want: plain},
	{text: "[[[[[[[[1,2,3],[4,5,6]]]]]]]]", want: plain},
	{text: "[1,\n2, -1/2]", want: "[1 2 504]"},
	{text: "[]", want: "[0×0 over GF(1009)]"},
	{text: "[;]", want: "[0×0 over GF(1009)]"},
	{text: "[[],[]]", want: "[2×0 over GF(1009)]"},
	{text: "[[1 2 3][4 5 6]]\n\n[7 8]", want: plain, note: `line 3: ignored what follows the matrix`},
	{text: "<2 x 3 integer matrix mod 7>\n[1 2 3]\n[4 5 13]\n", noField: true, want: plain},
	{text: "<0 x 3 integer matrix mod 7>\n", noField: true, want: "[0×3 over GF(7)]"},

	{text: "<2 x 3 integer matrix mod 7>\n[1 2 3]\n", noField: true, want: "line 2: found a 1 x 3 matrix, expected 2 x 3"},
	{text: "<1 x 1 integer matrix mod 7>\n[1]\n", want: "line 1: found the modulus 7, expected 1009"},
	{text: "[[1,2],\n[3]]", want: "line 2: found a row of 1 entry, expected 2"},
	{text: "[1,2;3]", want: "line 1: found a row of 1 entry, expected 2"},
	{text: "[[1,2],[3,4]", want: `line 1: found the end of the file, expected "]" to close a list of rows: it may be cut off`},
	{text: "[(1,2),(3,4)", want: `line 1: found the end of the file, expected "]"`},
	{text: "[(1,2),[3,4]]", want: `line 1: found "[", expected "]"`},
	{text: "{(1,2),(3,4)}", want: `line 1: found "(", expected an entry`}, // a set has no order
	{text: "[1 2]\n[3 4", want: "line 2: found the end of the file"},
	{text: "[1 2]\n3 4]", want: `line 2: found "3", expected "["`},
	{text: "[[1,,2]]", want: `line 1: found ",", expected an entry`},
	{text: "[x 1]\n[2 3]", want: `line 1: found "x", expected an integer`},
	{text: "[1 2\n3 4]", want: "line 2: found a line break between entries"},
	{text: "[1,2;3,4]~", want: `line 1: found the operator "~"`},
	{text: "the matrix: [[1,2],\n[3,4]]", want: `line 2: found "]", expected no more closing brackets`},
	{text: "[[[1,2]],[[3,4]]]", want: `line 1: found "[", expected "]"`},
	{text: "[[[[[[[[[1]]]]]]]]]", want: "line 1: found brackets nested more than 8 deep"},
	{text: "1 2\n[3 4]", from: matio.Brackets, want: `line 1: found "1", expected "["`},

	{text: "Matrix([[1,2,3],[4,5,6]])", want: plain},
	{text: "M := Matrix([[1],[2, 0\n, 3],[]]):", want: "[1 0 0; 2 0 3; 0 0 0]"},
	{text: "Matrix(2, 3, [[1, 2]], datatype = integer[8]);", want: "[1 2 0; 0 0 0]", warning: "zeros"},
	{text: "Matrix(2, 3, [1, 2, 3, 4, 5, 6])", want: plain},
	{text: "Matrix(2,{(1,2)\n=-1, ( 2 , 1 ) = 3}, storage=sparse, shape = [])", want: "[0 1008; 3 0]"},
	{text: "Matrix({(2,3)=5})", want: "[0 0 0; 0 0 5]"},
	{text: "Matrix(1, 2)", want: "[0 0]"},
	{text: "Matrix(2,{(1,2)=1}, shape=[symmetric])", want: `line 1: found the option "shape=symmetric"`},
	{text: "Matrix(2,[[1]], fill=5)", want: `line 1: found the option "fill=5"`},
	{text: "Matrix(2,2,5)", want: `line 1: found "5", expected ")"`},
	{text: "Matrix(2,{(1,2)=1,(1,2)=2})", want: "line 1: found a second entry at (1, 2)"},
	{text: "Matrix(2,{(3,1)=1})", want: `line 1: found "3", expected a row index from 1 to 2`},
	{text: "Matrix(1,[[1],[2]])", want: "line 1: found another row, expected 1"},
	{text: "Matrix(1,[[1,2]])", want: `line 1: found "2", expected "]"`},
	{text: "Matrix([[1,2]]", want: "line 1: found the end of the file"},
	{text: "Matrix(" + strings.Repeat("[", 9), want: "line 1: found brackets nested more than 8 deep"},
	{text: "Matrix(1,[[1]],a=" + strings.Repeat("(", 9), want: "line 1: found brackets nested more than 8 deep"},
}

func TestBrackets(t *testing.T) { checkSamples(t, bracketSamples) }
