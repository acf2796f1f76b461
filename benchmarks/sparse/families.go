package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// matrix is an integer matrix, as the nonzeros of each row by their columns.
type matrix struct {
	rows []row
	cols int
}

type row map[int]int

var families = map[string]struct {
	arguments int
	build     func(a []int) matrix
}{
	"chessboard": {3, func(a []int) matrix { return chessboard(a[0], a[1], a[2]) }},
	"matching":   {2, func(a []int) matrix { return matching(a[0], a[1]) }},
	"macaulay":   {4, func(a []int) matrix { return macaulay(a[0], a[1], a[2], seeded(a[3])) }},
	"toric":      {1, func(a []int) matrix { return toric(a[0]) }},
	"ldpc":       {2, func(a []int) matrix { return ldpc(a[0], seeded(a[1])) }},
	"random":     {3, func(a []int) matrix { return scattered(a[0], a[1], seeded(a[2])) }},
	"triangle":   {1, func(a []int) matrix { return triangle(a[0], seeded(1)) }},
	"band":       {1, func(a []int) matrix { return band(a[0], seeded(1)) }},
	"arrow":      {1, func(a []int) matrix { return arrow(a[0], seeded(1)) }},
}

// coefficient is nonzero modulo the benchmark's odd prime.
func coefficient(random *twister) int { return 1 + random.below(29999) }

// named returns a matrix such as "chessboard 7 7 4" or "shuffled band 1000".
func named(name string) (matrix, error) {
	if inner, ok := strings.CutPrefix(name, "shuffled "); ok {
		a, err := named(inner)
		return a.shuffled(seeded(2)), err
	}
	kind, rest, _ := strings.Cut(name, " ")
	var arguments []int
	for word := range strings.FieldsSeq(rest) {
		n, err := strconv.Atoi(word)
		if err != nil || n < 1 {
			return matrix{}, fmt.Errorf("in %q, %q is no positive number", name, word)
		}
		arguments = append(arguments, n)
	}
	family, ok := families[kind]
	if !ok {
		return matrix{}, fmt.Errorf("there is no family %q: use one of %v", kind, slices.Sorted(maps.Keys(families)))
	}
	if len(arguments) != family.arguments {
		return matrix{}, fmt.Errorf("%s takes %d numbers", kind, family.arguments)
	}
	return family.build(arguments), nil
}

func (a matrix) writeSMS(to io.Writer) error {
	out := bufio.NewWriter(to)
	fmt.Fprintln(out, len(a.rows), a.cols, "M")
	for i, r := range a.rows {
		for _, j := range slices.Sorted(maps.Keys(r)) {
			fmt.Fprintln(out, i+1, j+1, r[j])
		}
	}
	fmt.Fprintln(out, "0 0 0")
	return out.Flush()
}

func (a matrix) shuffled(random *twister) matrix {
	b, place := matrix{cols: a.cols}, random.order(a.cols)
	for _, i := range random.order(len(a.rows)) {
		moved := row{}
		for j, value := range a.rows[i] {
			moved[place[j]] = value
		}
		b.rows = append(b.rows, moved)
	}
	return b
}

// words returns in lexicographic order the words of the given length, in letters
// below an alphabet's size, in which each letter may follow all those before it.
func words(alphabet, length int, mayFollow func(earlier, later rune) bool) []string {
	if length <= 0 {
		return []string{""}
	}
	var all []string
	for _, word := range words(alphabet, length-1, mayFollow) {
		for letter := range rune(alphabet) {
			if !strings.ContainsFunc(word, func(earlier rune) bool { return !mayFollow(earlier, letter) }) {
				all = append(all, word+string(letter))
			}
		}
	}
	return all
}

// boundary returns the map from the faces of k+1 vertices to those of k, where a
// face is a set of vertices that pairwise agree.
func boundary(vertices, k int, agree func(u, v int) bool) matrix {
	mayFollow := func(u, v rune) bool { return u < v && agree(int(u), int(v)) }
	sides := words(vertices, k, mayFollow)
	a := matrix{cols: len(sides)}
	for _, word := range words(vertices, k+1, mayFollow) {
		face, r := []rune(word), row{}
		for i := range face {
			j, _ := slices.BinarySearch(sides, string(face[:i])+string(face[i+1:]))
			r[j] = 1 - i%2*2
		}
		a.rows = append(a.rows, r)
	}
	return a
}

// chessboard has as its faces the placings of rooks on an m×n board that do not attack each other.
func chessboard(m, n, k int) matrix {
	return boundary(m*n, k, func(u, v int) bool { return u/n != v/n && u%n != v%n })
}

// matching has as its faces the sets of disjoint edges of the complete graph on n points.
func matching(n, k int) matrix {
	edges := words(n, 2, cmp.Less)
	return boundary(len(edges), k, func(u, v int) bool { return !strings.ContainsAny(edges[u], edges[v]) })
}

// macaulay multiplies random quadrics by all monomials, to the given degree. Its
// columns are in the graded reverse lexicographic order.
func macaulay(variables, quadrics, degree int, random *twister) matrix {
	monomials := func(degree int) []string { return words(variables, degree, func(u, v rune) bool { return u >= v }) }
	columns, shifts := monomials(degree), monomials(degree-2)
	a := matrix{cols: len(columns)}
	for range quadrics {
		rows := make([]row, len(shifts))
		for i := range rows {
			rows[i] = row{}
		}
		for _, term := range monomials(2) {
			c := coefficient(random)
			for i, shift := range shifts {
				product := []rune(term + shift)
				slices.SortFunc(product, func(u, v rune) int { return int(v - u) })
				if j, ok := slices.BinarySearch(columns, string(product)); ok {
					rows[i][j] = c
				}
			}
		}
		a.rows = append(a.rows, rows...)
	}
	return a
}

// toric has a row for each vertex of a square grid on a torus, with ones for its four edges.
func toric(side int) matrix {
	a := matrix{cols: 2 * side * side}
	for v := range side * side {
		left, above := v-v%side+(v+side-1)%side, (v+side*side-side)%(side*side)
		a.rows = append(a.rows, row{2 * v: 1, 2*v + 1: 1, 2 * left: 1, 2*above + 1: 1})
	}
	return a
}

// ldpc deals three ones of each of n columns to rows of six. Two in one place cancel.
func ldpc(n int, random *twister) matrix {
	a := matrix{cols: n}
	for hand := range slices.Chunk(random.order(3*n), 6) {
		r := row{}
		for _, one := range hand {
			if r[one%n] ^= 1; r[one%n] == 0 {
				delete(r, one%n)
			}
		}
		a.rows = append(a.rows, r)
	}
	return a
}

// square returns the n×n matrix with random values in the columns that are named for each row.
func square(n int, random *twister, columns func(i int) []int) matrix {
	a := matrix{cols: n}
	for i := range n {
		r := row{}
		for _, j := range columns(i) {
			if 0 <= j && j < n {
				r[j] = coefficient(random)
			}
		}
		a.rows = append(a.rows, r)
	}
	return a
}

func scattered(n, perRow int, random *twister) matrix {
	return square(n, random, func(int) []int { return random.sample(n, perRow) })
}

func triangle(n int, random *twister) matrix {
	return square(n, random, func(i int) []int { return []int{i, random.below(i + 1), random.below(i + 1), random.below(i + 1)} })
}

func band(n int, random *twister) matrix {
	return square(n, random, func(i int) []int { return []int{i - 2, i - 1, i, i + 1, i + 2} })
}

// arrow has a diagonal, and a full first row and column.
func arrow(n int, random *twister) matrix {
	return square(n, random, func(i int) []int {
		if i == 0 {
			return random.order(n)
		}
		return []int{0, i}
	})
}
