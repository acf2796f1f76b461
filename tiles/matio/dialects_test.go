package matio_test

import (
	"strings"
	"testing"
)

const (
	tall   = "[1 2; 3 4; 5 6]"
	square = "[1 2; 3 4]"
)

var dialectSamples = []sample{
	// What --json prints
	{text: `{"modulus":"7","rows":2,"cols":2,"entries":[["1","2"],["3","4"]],"method":"dense"}`, noField: true, want: square},
	{text: `{"modulus":"0","rows":1,"cols":1,"entries":[["1/2"]],"warnings":["a.txt: took \"% 2]\" for {a comment"]}`, want: "[505]"},
	{text: "{\n  \"cols\": 2,\n  \"entries\": [\n [\n \"1\",\n \"2\"\n ]\n ],\n \"modulus\": \"7\",\n \"rows\": 1\n}\n", noField: true, want: "[1 2]"},
	{text: `{"modulus":"1009","rows":0,"cols":3,"entries":[],"method":"dense"}`, want: "[0×3 over GF(1009)]"},
	{text: `{"modulus":"1009","rows":2,"cols":0,"entries":[[],[]],"method":"dense"}`, want: "[2×0 over GF(1009)]"},
	{text: `{"modulus":"7","rows":1,"cols":1,"entries":[["1"]]}`, want: "line 1: found the modulus 7, expected 1009"},
	{text: `{"rows":2,"cols":1,"entries":[["1"]]}`, want: "line 1: found a 1 x 1 matrix, expected 2 x 1"},
	{text: `{"rows":1,"cols":1,"entries":[["1"]]`, want: "line 1: found the end of the file"},
	{text: `{"modulus":"1009","rows":2,"cols":2,"rank":1}`, want: `line 1: found a JSON object with no "entries"`},
	{text: `{"entries":[[1]],"transposed":true}`, want: "[1]", note: `ignored the key "transposed"`},
	{text: `{"entries":[[1]],"entries":[[2]]}`, want: `line 1: found "entries" again`},

	// Sage
	{text: "matrix(GF(7), [[1,2],[3,4]])", noField: true, want: square},
	{text: "A = Matrix(GF(2^61 - 1), [[1,2],[3,4]], sparse=True)", p: 1<<61 - 1, want: square},
	{text: "matrix(ZZ, 2, 2, [1,2,3,4])", want: square},
	{text: "matrix(3, [1, 2, 3, 4, 5, 6])", want: tall},
	{text: "matrix(3, [[1, 2], [3, 4], [5, 6]])", want: tall},
	{text: "A = Matrix(QQ, 3, [1, 2, 3, 4, 5, 6])", want: tall},
	{text: "matrix(Zmod(7), [1, 2, 3, 4, 5, 6], ncols=3)", noField: true, want: plain},
	{text: "matrix(ring=GF(7), nrows=2, ncols=3, entries=[1, 2, 3, 4, 5, 6])", noField: true, want: plain},
	{text: "matrix(QQ, 2, 3, {(0, 1): 5, (1,2):-1})", want: "[0 5 0; 0 0 1008]"},
	{text: "Matrix(2, 2, {(1, 1): 5})", want: "[0 0; 0 5]"},
	{text: "matrix(3, {(1, 1): 5})", want: "[0 0; 0 5; 0 0]"},
	{text: "matrix(ZZ, 2)", want: "[0 0; 0 0]"},
	{text: "matrix(F, [(1, 2), (3, 4)])", want: square, note: `took the ring "F"`},
	{text: "(1, 1)", want: "[1 1]"},
	{text: "vector(GF(7), [1, 8])", noField: true, want: "[1 1]"},
	{text: "[1 2|3]\n[---+-]\n[4 5|6]", want: plain},
	{text: "Vector space of degree 3 and dimension 1 over Finite Field of size 7\nBasis matrix:\n[1 2 3]", noField: true, want: "[1 2 3]", note: "skipped"},
	{text: "Vector space of degree 3 and dimension 0 over Rational Field\nBasis matrix:\n[]", want: "[0×3 over GF(1009)]", note: "skipped"},
	{text: "2 x 2 dense matrix over Integer Ring\n[1 2]", want: "line 2: found a 1 x 2 matrix, expected 2 x 2 as line 1 says"},
	{text: "matrix(GF(7), [[1,2],[3,4]])", want: "line 1: found the modulus 7, expected 1009"},
	{text: "matrix(GF(4, 'a'), [[1]])", noField: true, want: `line 1: found the modulus "4", expected a prime below 2^64: 4 is not prime`},
	{text: "matrix(ZZ, 2, 2, [1,2,3])", want: "line 1: found 3 entries, expected enough to fill"},
	{text: "matrix(ZZ, 3, 2, [[1,2],[3,4]])", want: "line 1: found a 2 x 2 matrix, expected 3 x 2"},
	{text: "matrix(ZZ, 3, [[1,2],[3,4]])", want: "line 1: found a 2 x 2 matrix, expected 3 x 2"},
	{text: "matrix(ZZ, [[1,2],[3]])", want: "line 1: found a row of 1 entry"},
	{text: "matrix(ZZ, 2, 2, range(4))", want: `line 1: found "range(4)", expected a known ring`},
	{text: "matrix(ZZ, 2, 2, 1)", want: `line 1: found "1", expected ")"`},
	{text: "Matrix(A, 2, 2)", want: `line 1: found ")", expected sizes`},
	{text: "matrix(PolynomialRing(GF(2), 'x'), [[1]])", want: `line 1: found "PolynomialRing(GF(2),'x')"`},

	// Magma
	{text: "Matrix(GF(7), 2, 2, [1, 2, 3, 4])", noField: true, want: square},
	{text: "Matrix(GF(7), 2, 2, \\[ 1, 2,\n 3, 4 ])", p: 7, want: square},
	{text: `\[ 1, 2 ]`, want: "[1 2]"},
	{text: "X := Matrix(IntegerRing(), 3, [1, 2, 3, 4, 5, 6]);", want: plain},
	{text: "Matrix(3, [ GF(7) | 1, 2, 3, 4, 5, 6 ])", noField: true, want: plain},
	{text: `[ \[ 1, 2 ], \[ 3, 4 ] ]`, want: square},
	{text: "(1 2 3)\n(4 5 6)", want: plain},
	{text: "Matrix(GF(7), 2, [1, 2, 3, 4])", p: 7, want: square},
	{text: "Matrix(GF(7), 3, [1, 2, 3, 4, 5, 6])", p: 7, want: "line 1: found one size, which counts the rows in Sage and the columns in Magma, expected both: write 3, 2 or 2, 3"},
	{text: "Matrix(GF(2, 3), 1, 1, [1])", p: 2, want: `line 1: found the modulus "2^3", expected 2`},
	{text: "Matrix(Integers(), 2, 2, [<1,2,3>])", want: `line 1: found "<1"`},

	// Maple, and calls that it shares with others
	{text: "Matrix(3, [1, 2, 3, 4, 5, 6])", want: "[1 2 3; 4 5 6; 0 0 0]", warning: "filled a 3 x 3 matrix up with zeros"},
	{text: "matrix(2, 3, [[1, 2]])", want: "[1 2 0; 0 0 0]", warning: "zeros"},
	{text: "matrix(2, {(1,2)=5})", want: "[0 5; 0 0]"},
	{text: "Matrix([1, 2])", want: "[1 2]", warning: "SymPy makes it a column"},
	{text: "matrix([1, 2], [3, 4])", want: square},

	// PARI
	{text: "%1 = [1, 2; 3, 4]", want: square},
	{text: "%1 = \n[1 2]\n\n[3 4]\n", want: square},
	{text: "%1 = [1, 2; 3, 4]\n%2 = [5, 6]", want: square, warning: "line 2: read the first result"},
	{text: "[Mod(1, 103), Mod(2, 103); Mod(3, 103), Mod(4, 103)]", noField: true, want: square},
	{text: "[6, 9]~", want: "[6; 9]"},
	{text: "Mod([1, 2; 3, 4], 7)", noField: true, want: square},
	{text: "[1, 2; 3, 4]*Mod(1, 7)", noField: true, want: square},
	{text: "Mat(Mod(9, 7))", noField: true, want: "[2]"},
	{text: "Mat([1, 2])", want: "[1 2]"},
	{text: "matrix(0,3)", want: "[0×3 over GF(1009)]"},
	{text: "[Mod(1, 7),\nMod(1, 5)]", noField: true, want: "line 2: found the modulus 5, expected 7 as on line 1"},
	{text: "[1, 2; 3, 4]*Mod(2, 7)", p: 7, want: `line 1: found the operator "*Mod"`},
	{text: "matrix(2,2,i,j,i+j)", want: `line 1: found "i"`},

	// GAP
	{text: "[ [ Z(5)^0, 0*Z(5) ], [ Z(5), Z(5)^2 ] ]", noField: true, want: "[1 0; 2 4]"},
	{text: "m := [ [ Z(7), -Z(7)^0, 2*Z(7)^-1 ] ];;", p: 7, want: "[3 6 3]"},
	{text: "[ [ Z(2)^0, 0*Z(2) ] ]", noField: true, want: "[1 0]"},
	{text: "[ [ Z(41), Z(41)^40 ] ]", noField: true, want: "[6 1]"},
	{text: "return [ [ ZmodpZObj( 3, 65537 ), ZmodpZObj( 0, \n 65537 ) ] ];", noField: true, want: "[3 0]"},
	{text: "[[1,2],[3,4]] * Z(5)^0;", noField: true, want: square},
	{text: "ZmodnZ matrix:\n[ [  1,  2 ],\n  [  3,  4 ] ]\nmodulo 65537", noField: true, want: square, note: "skipped"},
	{text: "<2x2-matrix over GF(5):\n[[ Z(5)^0, Z(5) ]\n [ Z(5)^3, Z(5)^2 ]\n]>", noField: true, want: square, note: "skipped"},
	{text: "[ [ 10\\\n10, 2 ] ]", want: "[1 2]"},
	{text: "[ [ Z(2^2), Z(2)^0 ] ]", p: 2, want: `line 1: found the modulus "2^2", expected 2 as given with -p: 4 is not prime`},
	{text: "[ [ Z(5)^x ] ]", p: 5, want: `line 1: found "^x", expected an integer exponent`},

	// Macaulay2
	{text: "matrix {{1, 2}, {3, 4}}", want: square},
	{text: "matrix(ZZ/7, {{1, 2}, {3, 4}})", noField: true, want: square},
	{text: "| 1 2 |\n| 3 4 |", want: square},
	{text: "o2 = {0} | 1 2 |\n     {1} | 3 4 |\n\n              2       2\no2 : Matrix ZZ  <--- ZZ", want: square},
	{text: "o1 = | 1 2 -4 |\n\n             ZZ 1       ZZ 3\no1 : Matrix (--)  <--- (--)\n              7          7", noField: true, want: "[1 2 3]"},
	{text: "o1 = | 1 2 |\n\n              2       2\no1 : Matrix ZZ  <--- ZZ", want: "line 4: found a 1 x 2 matrix, expected 2 x 2"},
	{text: "| 1 2 |\n| 3 4", want: "line 2: found the end of the file"},
	{text: "| x 1 |\n| 3 4 |", want: `line 1: found "x"`},

	// SymPy, galois and NumPy
	{text: "[[1 mod 7, 2 mod 7], [3 mod 7, 4 mod 7]]", noField: true, want: square},
	{text: "DomainMatrix([[1, 2], [3, 4]], (2, 2), GF(7))", noField: true, want: square},
	{text: "DomainMatrix({0: {1: 2 mod 7}, 1: {0: 3 mod 7}}, (2, 3), GF(7))", noField: true, want: "[0 2 0; 3 0 0]"},
	{text: "MutableDenseMatrix([[Integer(1), Rational(-1, 2), SymmetricModularIntegerMod7(3)]])", p: 7, want: "[1 3 3]"},
	{text: "⎡1  2⎤\n⎢    ⎥\n⎣3  4⎦", want: square},
	{text: "GF([[1, 2], [3, 4]], order=7)", noField: true, want: square},
	{text: "GF7(np.array([[1, 2], [3, 4]]))", noField: true, want: square},
	{text: "Out[3]: array([[ True, False],\n [False,  True]])", want: "[1 0; 0 1]"},
	{text: "[[np.int64(1), Fraction(4, 2)], [3L, mpz(4)]]", want: square},
	{text: "np.array(((1, 2), (3, 4)), int, order='F')", want: square},
	{text: "array([], shape=(0, 3), dtype=float64)", want: "[0×3 over GF(1009)]"},
	{text: "np.transpose([[1, 2], [3, 4]])", want: square, warning: `did not apply that function`},
	{text: "[[1, 2], [3, 4]] + [[1, 1], [1, 1]]", want: square, note: "ignored", warning: "may belong to the matrix"},
	{text: "GF([[1, 3], [2, 1]], order=7)", p: 5, want: "line 1: found the modulus 7, expected 5"},
	{text: "GF([[2]], order=2^8)", p: 2, want: `line 1: found the modulus "2^8", expected 2 as given with -p: 256 is not prime`},
	{text: "DomainMatrix([[1, 2]], (2, 2), ZZ)", want: "line 1: found a 1 x 2 matrix, expected 2 x 2"},
	{text: "[[1 2 ... 8 9]\n [1 2 ... 8 9]]", want: `line 1: found "...", expected every entry: the print leaves some out`},
	{text: "[[1 2]\n ...\n [8 9]]", want: `line 2: found "...", expected every entry`},
	{text: "[1 2 ...\n 8 9]", want: `line 1: found "...", expected every entry`},
	{text: "  (0, 0)\t1\n  (1, 1)\t1", want: `line 1: found "1", expected "(" to open a row`},

	// R, MATLAB and Julia
	{text: "A <- matrix(c(1, 4, 2, 5, 3, 6), nrow = 2)", want: plain},
	{text: "matrix(data = c(1, 2, 3, 4, 5, 6), 2, 3, byrow = TRUE)", want: plain},
	{text: "structure(c(1L, 4L, 2L, 5L, 3L, 6L), dim = 2:3, dimnames = list(c(\"x\",\n\"y\"), NULL))", want: plain},
	{text: "structure(c(1, 3, 2, 4), .Dim = c(2L, 2L))", want: square},
	{text: "matrix(c(1, 2))", want: "[1; 2]"},
	{text: "c(1, 2)", want: "[1 2]"},
	{text: "matrix(c(1, 2), 2, 2)", want: "line 1: found 2 entries, expected enough"},
	{text: "matrix(1, nrow = 2)", want: `line 1: found the option "nrow=2"`},
	{text: "A = [1 2\n3 4];", want: square},
	{text: "A = [1, 2 % first\n     3, 4\n];", want: square},
	{text: "[\n1 2\n3 4\n]", want: square},
	{text: "[1 2\n3 4;]", want: square},
	{text: "A = [1 2; 3 4\n5 6]", want: tall},
	{text: "A = [1 2 ...\n 3; 4 5 6]", want: plain},
	{text: "A = [1 2\n 3; 4 5 6]", want: plain, warning: "line 2: took the line break for a space"},
	{text: "A = [1, 2,\n 3, 4];", want: "[1 2 3 4]", warning: "MATLAB would end a row"},
	{text: "int32([1 2;3 4])", want: square},
	{text: "Rational{Int64}[1//1 4//2; 3 4]", want: square},
	{text: "A = [1 2\n3];", want: "line 2: found a row of 1 entry"},

	{text: "structure(1:6, dim = 3:2)", want: "[1 4; 2 5; 3 6]"},
	{text: "matrix(6:1, nrow = 2, byrow = TRUE)", want: "[6 5 4; 3 2 1]"},
	{text: "matrix(1:2)", want: "[1; 2]"},
	{text: "[1] 5 4\n[3] -1", want: "[5 4 1008]"},
	{text: "[1] 5 4\n[1] 3 2", want: `line 2: found "1", expected the label [3]`},
	{text: "[1; 2;;]", want: "[1; 2]"},
	{text: "[1; 2;; 3; 4]", want: `line 1: found ";;", which joins columns in Julia`},
	{text: "sparse([1, 2], [1, 3], [5, 6], 2, 3)", want: "line 1: found the lists of sparse(I, J, V)"},
	{text: "np.array([1, 2], [3, 4])", want: square, warning: "as rows"},

	// Text that may be more of the matrix
	{text: "[3, 2, 1] Linear Code over GF(2)\nGenerator matrix:\n[1 0 0]\n[0 1 1]", p: 2, want: "[1 0 0; 0 1 1]", note: "skipped 2 lines"},
	{text: "[7,4] Hamming code\n1 0 1\n0 1 1", p: 2, want: "[1 0 1; 0 1 1]", note: "skipped"},
	{text: "    [1 2]\nA = [3 4]\n    [5 6]", want: "[1 2]", note: "ignored", warning: "line 2: \"A = [3 4]\" may belong to the matrix"},
	{text: "[\n[1 2]  [5 6]\n[3 4], [7 8]\n]", want: "[1 2; 5 6; 3 4; 7 8]", warning: "side by side"},
	{text: "np.array([[1, 2], [3, 4]]) % 2", want: square, warning: "for a comment"},
	{text: "np.array([[1, 2], [3, 4]]) % 2", p: 2, want: "[1 0; 1 0]"},

	{text: strings.Repeat("array(", 9) + "[1]", want: "line 1: found brackets nested more than 8 deep"},
}

func TestDialects(t *testing.T) { checkSamples(t, dialectSamples) }
