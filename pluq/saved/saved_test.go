package saved_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/saved"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func wantSaved(t *testing.T, dir string, a *tiles.Matrix, want saved.Info) {
	t.Helper()
	if info, err := saved.Stat(dir); info != want || err != nil {
		t.Fatalf("Stat gives %v, %v, want %v", info, err, want)
	}
	factors, err := saved.Load(t.Context(), dir)
	if err == nil {
		err = pluq.Verify(t.Context(), a, factors)
	}
	if err != nil || !strings.EqualFold(fmt.Sprintf("%T", factors), "*pluq."+string(want.Form)) {
		t.Fatalf("%v: Load gives %T, %v", want, factors, err)
	}
}

func TestEveryFormComesBack(t *testing.T) {
	ctx, dir := t.Context(), filepath.Join(t.TempDir(), "saved")
	primes := []uint64{2, 251, 1009, 1<<31 - 1, 1<<64 - 59}
	for k, size := range [][3]int{{9, 70, 5}, {12, 7, 7}, {6, 6, 6}, {5, 8, 3}, {8, 5, 2}, {3, 4, 0}, {0, 0, 0}, {2, 0, 0}, {0, 2, 0}} {
		field := must(tiles.NewField(primes[k%len(primes)]))
		a := must(tiles.RandomLEU(ctx, field, size[0], size[1], size[2], 1))
		d := must(pluq.Decompose(ctx, a.Clone()))
		for form, factors := range map[saved.Form]pluq.Factors{
			saved.PLUQ: d, saved.LEU: must(d.LEU(ctx)), saved.CUP: must(d.CUP(ctx)), saved.PLE: must(d.PLE(ctx)), saved.Bruhat: must(d.Bruhat(ctx)),
		} {
			for _, format := range []matio.Format{matio.MTX, matio.NPY} {
				if err := saved.Save(ctx, dir, factors, saved.WithFormat(format)); err != nil {
					t.Fatal(err)
				}
				wantSaved(t, dir, a, saved.Info{Form: form, Field: field, Rows: size[0], Cols: size[1], Rank: size[2]})
			}
		}
	}
}

// Users hold folders like these. Never write them again: add a new version beside them.
func TestFoldersOfVersion1StillOpen(t *testing.T) {
	a := must(matio.ReadFile("testdata/v1/A.mtx", tiles.Field{}))
	for _, name := range []string{"pluq", "pluq-npy", "leu", "cup", "ple", "bruhat"} {
		form := saved.Form(strings.TrimSuffix(name, "-npy"))
		wantSaved(t, filepath.Join("testdata/v1", name), a, saved.Info{Form: form, Field: a.Field(), Rows: 4, Cols: 5, Rank: 3})
	}
}

func copyOfFixture(t *testing.T, name string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), name)
	if err := os.CopyFS(dir, os.DirFS(filepath.Join("testdata/v1", name))); err != nil {
		t.Fatal(err)
	}
	return dir
}

func write(t *testing.T, dir, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func read(dir, name string) string { return string(must(os.ReadFile(filepath.Join(dir, name)))) }

func TestAChangedByteInAnyFactorIsRefused(t *testing.T) {
	for _, fixture := range []string{"pluq-npy", "leu"} {
		dir := copyOfFixture(t, fixture)
		for _, path := range must(filepath.Glob(filepath.Join(dir, "?.*"))) {
			name := filepath.Base(path)
			text := []byte(read(dir, name))
			text[len(text)-2] ^= 1
			write(t, dir, name, string(text))
			if _, err := saved.Load(t.Context(), dir); !errors.Is(err, saved.ErrDamaged) || !strings.Contains(err.Error(), name+" has changed") {
				t.Errorf("%s/%s: got %v", fixture, name, err)
			}
			text[len(text)-2] ^= 1
			write(t, dir, name, string(text))
		}
	}
}

func TestBadDescriptionsAreRefused(t *testing.T) {
	dir := copyOfFixture(t, "pluq-npy")
	original := read(dir, "decomposition.json")
	for _, c := range []struct {
		old, replacement string
		want             error
		reason           string
	}{
		{`"version": 1`, `"version": 2, "rows": []`, saved.ErrNewer, "version 2"},
		{`"version": 1,`, ``, saved.ErrDamaged, "version"},
		{`"1009"`, `"1013"`, saved.ErrDamaged, "decomposition.json has changed"},
		{`"1009"`, `"1008"`, saved.ErrDamaged, "not prime"},
		{`"1009"`, `"many"`, saved.ErrDamaged, "no number"},
		{`"pluq"`, `"qr"`, saved.ErrDamaged, `no form "qr"`},
		{`"rank": 3,`, ``, saved.ErrDamaged, `"rank"`},
		{`"rows": 4`, `"rows": 4294967296`, saved.ErrDamaged, `rows`},
		{`"L.npy"`, `"M.npy"`, saved.ErrDamaged, "L.npy has changed"},
		{original, original[:40], saved.ErrDamaged, "end of JSON"},
	} {
		write(t, dir, "decomposition.json", strings.Replace(original, c.old, c.replacement, 1))
		_, err := saved.Load(t.Context(), dir)
		if !errors.Is(err, c.want) || errors.Is(err, tiles.ErrNotPrime) || !strings.Contains(err.Error(), c.reason) {
			t.Errorf("%s in place of %s gives %v, want %q", c.replacement, c.old, err, c.reason)
		}
	}
}

func TestBadFactorsAreRefusedWithoutChecksums(t *testing.T) {
	const banner = "%%MatrixMarket matrix coordinate integer general\n"
	const three = "1 1 1\n2 2 1\n3 3 1\n"
	for _, c := range []struct {
		name, text, reason string
		wrong              bool // well formed, and so a failed verification
	}{
		{"P.mtx", "", "found the end of the file", false},
		{"P.mtx", "%%MatrixMarket matrix array integer general\n4 4\n", "banner", false},
		{"P.mtx", banner + "4 4 4\n" + three, "line 5: found the end of the file", false},
		{"P.mtx", banner + "4 4 4\n" + three + "4 4\n", "line 6: found the end of the line", false},
		{"P.mtx", banner + "4 4 4\n" + three + "4 x 1\n", `found "x", expected a column index`, false},
		{"P.mtx", banner + "4 4 4\n" + three + "4 4 x\n", `found "x"`, false},
		{"P.mtx", banner + "4 4 2\n" + three, "expected the end of the file", false},
		{"P.mtx", banner + "4 4 3\n" + three, "holds 3 ones", true},
		{"P.mtx", banner + "3 3 3\n" + three, "P is 3×3", true},
		{"P.mtx", banner + "4 4 4\n" + three + "4 5 1\n", "index from 1 to 4", false},
		{"P.mtx", banner + "4 4 4\n" + three + "0 4 1\n", "index from 1 to 4", false},
		{"P.mtx", banner + "4 4 4\n" + three + "4 3 1\n", "shares", true},
		{"P.mtx", banner + "4 4 4\n" + three + "4 4 2\n", "is 2, not 1", true},
		{"L.mtx", banner + "4 2 0\n", "L is 4×2", true},
		{"L.mtx", banner + "4 3 4\n" + three, "L.mtx", false},
		{"L.mtx", banner + "% Field: GF(7)\n4 3 0\n", "1009", false},
		{"L.npy", "", "both L.mtx and L.npy", false},
	} {
		dir := copyOfFixture(t, "pluq")
		write(t, dir, c.name, c.text)
		_, err := saved.Load(t.Context(), dir, saved.WithChecksums(false))
		_, wrong := errors.AsType[*pluq.VerifyError](err)
		if !errors.Is(err, saved.ErrDamaged) || !strings.Contains(err.Error(), c.reason) || wrong != c.wrong {
			t.Errorf("%q gives %v (wrong: %t), want %q", c.text, err, wrong, c.reason)
		}
	}
}

func TestAFailedSaveChangesNothing(t *testing.T) {
	dir := copyOfFixture(t, "cup")
	before := read(dir, "decomposition.json")
	f := must(saved.Load(t.Context(), "testdata/v1/pluq")).(*pluq.PLUQ)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for name, err := range map[string]error{
		"a cancellation midway": saved.Save(ctx, dir, f, saved.WithFiles(matio.WithProgress(func(_, _ int64) { cancel() }))),
		"another format":        saved.Save(t.Context(), dir, f, saved.WithFormat(matio.CSV)),
		"no factors":            saved.Save(t.Context(), dir, &pluq.LEU{}),
		"no permutation":        saved.Save(t.Context(), dir, &pluq.PLUQ{P: make([]int, 4), L: f.L, U: f.U, Q: f.Q}),
		"a short U":             saved.Save(t.Context(), dir, &pluq.PLUQ{P: f.P, L: f.L, U: f.U.View(0, 0, 2, 5), Q: f.Q}),
	} {
		if err == nil {
			t.Errorf("%s is no error", name)
		}
	}
	write(t, dir, "notes.txt", "mine")
	if saved.CheckDir(dir) == nil || saved.Save(t.Context(), dir, f) == nil {
		t.Error("a folder with a user's file is replaced")
	}
	if left := must(os.ReadDir(filepath.Dir(dir))); len(left) != 1 || read(dir, "decomposition.json") != before {
		t.Errorf("the folder has changed, or has company: %v", left)
	}
}
