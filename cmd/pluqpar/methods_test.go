package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/progress"
	"github.com/pluqpar/pluqpar/internal/testhelp/oracle"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// These depend on the input alone. The stream answers the first, and the others answer both.
var (
	questionsForAll = []string{"rank --json", "det --json", "profile --json", "profile --json --leading 5,3",
		"echelon --reduced --to sms", "nullspace --to sms"}
	questionsForWhole = []string{"convert --to sms", "echelon --reduced --columns --to sms", "nullspace --left --to sms"}
)

var methodKey = regexp.MustCompile(`,"method":"(\w+)"`)

// ask runs the command in this process. It returns the result or the error, and
// apart from that the method which JSON names.
func ask(t *testing.T, words string, more ...string) (answer, method string) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	silent, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	check(t, err)
	defer func() { check(t, silent.Close()) }()
	reader, writer, err := os.Pipe()
	check(t, err)
	var result bytes.Buffer
	read := make(chan error)
	go func() {
		_, err := result.ReadFrom(reader)
		read <- cmp.Or(err, reader.Close())
	}()
	defer func(usual *os.File) { os.Stdout = usual }(os.Stdout)
	os.Stdout = writer

	root := cli.NewRoot(&cli.App{Console: progress.NewConsole(silent)}, groups)
	root.SetArgs(slices.Concat(strings.Fields(words), more, []string{"--pin", "off"}))
	err = root.ExecuteContext(t.Context())
	check(t, cmp.Or(writer.Close(), <-read))
	if err != nil {
		return "error: " + err.Error(), ""
	}
	if named := methodKey.FindStringSubmatch(result.String()); named != nil {
		return strings.Replace(result.String(), named[0], "", 1), named[1]
	}
	return result.String(), ""
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// agree fails unless each set of flags gives the bytes of the dense method, which it returns.
func agree(t *testing.T, question string, args []string, flags ...string) string {
	t.Helper()
	want, _ := ask(t, question+" --method dense", args...)
	for _, f := range flags {
		if got, _ := ask(t, question+" "+f, args...); got != want {
			t.Fatalf("%s %s %s gives\n%.400s\nand the dense method\n%.400s", question, f, args, got, want)
		}
	}
	return want
}

type triple struct {
	row, col int
	value    uint64
}

// planted returns a matrix whose rank profile matrix has ones at random places:
// sparse rows that lead at their pivots, plus multiples of rows above them.
// Some rows and columns are empty.
func planted(t *testing.T, random *rand.Rand, field tiles.Field, rows, cols, rank, perRow int) (*tiles.Matrix, [][2]int) {
	a, err := tiles.NewMatrix(field, rows, cols)
	check(t, err)
	nonzero := func() uint64 { return 1 + random.Uint64N(field.Modulus()-1) }
	var pivots [][2]int
	columns := random.Perm(cols)
	for k, i := range slices.Sorted(slices.Values(random.Perm(rows)[:rank])) {
		pivots = append(pivots, [2]int{i, columns[k]})
		for range perRow {
			if j := columns[random.IntN(max(rank, cols*3/4))]; j > columns[k] {
				a.Set(i, j, nonzero())
			}
		}
		a.Set(i, columns[k], nonzero())
	}
	for i := rows - 1; i > 0; i-- {
		for _, pivot := range pivots {
			if factor := nonzero(); pivot[0] < i && random.IntN(rank) <= perRow/30 {
				for j := range cols {
					a.Set(i, j, field.Add(a.At(i, j), field.Mul(factor, a.At(pivot[0], j))))
				}
			}
		}
	}
	return a, pivots
}

// files writes a in every order that a reader knows.
func files(t *testing.T, random *rand.Rand, a *tiles.Matrix) (paths []string) {
	dir, field := t.TempDir(), a.Field()
	save := func(name string, text []byte) {
		paths = append(paths, filepath.Join(dir, name))
		check(t, os.WriteFile(paths[len(paths)-1], text, 0o600))
	}
	written := func(format matio.Format) []byte {
		var text bytes.Buffer
		check(t, matio.Write(&text, a, format))
		return text.Bytes()
	}
	save("counted.txt", written(matio.Rows))
	save("columns.mtx", written(matio.MTX))
	save("sorted.sms", written(matio.SMS))
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, err := packer.Write(written(matio.Rows))
	check(t, cmp.Or(err, packer.Close()))
	save("uncounted.txt.gz", packed.Bytes())

	// Here each entry is a sum of two, and some zeros are too.
	var terms []triple
	for i := range a.Rows() {
		for j := range a.Cols() {
			if part := random.Uint64N(field.Modulus()); a.At(i, j) != 0 || random.IntN(a.Cols()) == 0 {
				terms = append(terms, triple{i, j, part}, triple{i, j, field.Add(a.At(i, j), field.Neg(part))})
			}
		}
	}
	for _, name := range []string{"sums.mtx", "shuffled-sums.mtx"} {
		text := fmt.Appendf(nil, "%%%%MatrixMarket matrix coordinate integer general\n%d %d %d\n", a.Rows(), a.Cols(), len(terms))
		for _, term := range terms {
			text = fmt.Appendf(text, "%d %d %d\n", term.row+1, term.col+1, term.value)
		}
		save(name, text)
		random.Shuffle(len(terms), func(x, y int) { terms[x], terms[y] = terms[y], terms[x] })
	}
	return paths
}

func wantPivots(t *testing.T, answer string, pivots [][2]int) {
	t.Helper()
	if want := `"pivots":` + strings.ReplaceAll(fmt.Sprint(pivots), " ", ","); !strings.Contains(answer, want) {
		t.Fatalf("got %.400s, want %.400s", answer, want)
	}
}

func TestMethodsAgree(t *testing.T) {
	for seed, p := range []uint64{2, 2, 2, 3, 3, 3, 251, 1009, 1009, 1<<31 - 1, 1<<64 - 59, 1<<64 - 59} {
		field, err := tiles.NewField(p)
		check(t, err)
		random, modulus := rand.New(rand.NewPCG(p, uint64(seed))), fmt.Sprint("-p", p)
		rows, cols := 6+random.IntN(150), 6+random.IntN(90)
		rank := random.IntN(min(rows, cols) + 1)
		if seed%3 == 1 {
			rows, rank = cols, cols-seed%2
		}
		a, pivots := planted(t, random, field, rows, cols, rank, 1+random.IntN(12))
		paths := files(t, random, a)
		for k, path := range paths {
			args := []string{modulus, path}
			wantPivots(t, agree(t, "profile --json", args, "--method sparse", "--method stream --max-memory 300K"), pivots)
			for _, question := range questionsForAll[(seed+k)%2*3:][:3] {
				agree(t, question, args, "--method sparse", "--method stream --max-memory 300K")
			}
			agree(t, questionsForWhole[(seed+k)%3], args, "--method sparse")
		}
		for _, format := range []string{"--json", "--to rows", "--to mtx", "--to npy", "--to coordinate", "--to npz"} {
			agree(t, "echelon --reduced "+format, []string{modulus, paths[2]}, "--method sparse", "--method stream")
		}

		x, _ := planted(t, random, field, cols, 3, 3, 2)
		y, _ := planted(t, random, field, 3, rows, 3, 20)
		for k, b := range []*tiles.Matrix{oracle.Product(a, x), y.Transpose(), oracle.Product(y, a), x.Transpose()} {
			question := []string{"solve", "solve --left"}[k/2]
			answer := agree(t, question, []string{modulus, paths[5], files(t, random, b)[(seed+k)%6]}, "--method sparse")
			if k%2 == 0 && strings.HasPrefix(answer, "error") {
				t.Fatalf("a consistent system gives %s", answer)
			}
		}
	}
}

// These are just large enough for auto to leave the dense method, and for a
// stream to pass a list on before its end.
func TestAutoChangesItsMind(t *testing.T) {
	field, err := tiles.NewField(1<<64 - 59)
	check(t, err)
	for _, c := range []struct {
		rows, cols, rank, perRow int
		methods                  string // for each of the files
		flags                    string
	}{
		{300, 300, 280, 2, "sparse sparse sparse sparse sparse sparse", ""},
		{300, 300, 280, 900, "dense dense dense dense dense dense", ""},
		{2500, 30, 25, 90, "stream stream stream stream stream stream", ""},
		{2500, 30, 25, 90, "stream - stream stream stream -", "--max-memory 400K"},
	} {
		random := rand.New(rand.NewPCG(uint64(c.rows), uint64(c.perRow)))
		a, pivots := planted(t, random, field, c.rows, c.cols, c.rank, c.perRow)
		for k, path := range files(t, random, a) {
			answer, method := ask(t, "profile --json -p 2^64-59 "+c.flags, path)
			switch want := strings.Fields(c.methods)[k]; {
			case want == "-" && strings.Contains(answer, "not enough memory"):
			case method != want:
				t.Errorf("%v, %s: the method is %q: %.200s", c, filepath.Base(path), method, answer)
			default:
				wantPivots(t, answer, pivots)
			}
		}
	}
}

// The limit holds the dense matrix and its answer, and not the same as nonzeros.
func TestFillInGivesWayToTheDenseMethod(t *testing.T) {
	field, err := tiles.NewField(251)
	check(t, err)
	random := rand.New(rand.NewPCG(3, 3))
	a, err := tiles.NewMatrix(field, 1000, 600)
	check(t, err)
	for range 6000 {
		a.Set(random.IntN(1000), random.IntN(600), 1+random.Uint64N(250))
	}
	path := filepath.Join(t.TempDir(), "a.sms")
	check(t, matio.WriteFile(path, a, matio.SMS))
	for _, question := range []string{"nullspace --left", "echelon --reduced --columns"} {
		question += " -p 251 --json"
		want, _ := ask(t, question+" --method dense", path)
		if got, method := ask(t, question+" --max-memory 2M", path); got != want || method != "dense" {
			t.Errorf("%s gives %.200s by the method %q", question, got, method)
		}
		if got, _ := ask(t, question+" --max-memory 2M --method sparse", path); !strings.Contains(got, "the next step") {
			t.Errorf("%s by the sparse method gives %.200s, want a refusal", question, got)
		}
	}
}

var exhaustive = flag.Bool("exhaustive", false, "ask every question of every file of the corpus, which takes a minute")

// TestMethodsAgreeOnTheCorpus reads the files and moduli that the tables in $PLUQPAR_CORPUS list.
func TestMethodsAgreeOnTheCorpus(t *testing.T) {
	dir := os.Getenv("PLUQPAR_CORPUS")
	if dir == "" || testing.Short() {
		t.Skip("PLUQPAR_CORPUS is not set, or the tests are short")
	}
	for _, name := range []string{"expected.tsv", "expected-more.tsv"} {
		table, err := os.ReadFile(filepath.Join(dir, name))
		check(t, err)
		for k, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
			cells, questions := strings.Split(line, "\t"), slices.Concat(questionsForAll[1:], questionsForWhole)
			file, modulus, digitsOfSides, rank := cells[0], cells[1], len(cells[2]+cells[3]), cells[4]
			if !*exhaustive {
				questions = questions[k%len(questions):][:1]
			}
			if *exhaustive || digitsOfSides <= 5 {
				t.Run(file+"/"+modulus, func(t *testing.T) { agreeOnFile(t, []string{"-p", modulus, filepath.Join(dir, file)}, rank, questions) })
			}
		}
	}
}

func agreeOnFile(t *testing.T, args []string, rank string, questions []string) {
	methods := []string{"--method auto", "--method sparse", "--method stream"}
	if rank == "refuse" { // a file with two faults may show either first
		for _, method := range methods {
			if answer, _ := ask(t, "rank "+method, args...); !strings.HasPrefix(answer, "error") {
				t.Errorf("%s gives %s, want a refusal", method, answer)
			}
		}
		return
	}
	if answer := agree(t, "rank", args, methods...); answer != rank+"\n" {
		t.Fatalf("got %s, want %s", answer, rank)
	}
	for _, question := range questions {
		if slices.Contains(questionsForAll, question) {
			agree(t, question, args, methods...)
		} else {
			agree(t, question, args, methods[:2]...)
		}
	}
}
