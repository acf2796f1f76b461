//go:build unix

package peer

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// series reads the given times, one a call, and logs its calls.
func series(log *string, name string, times ...float64) Timer {
	return func() (r Reading, _ error) {
		*log += name
		r, times = Reading{name, times[0]}, times[1:]
		return r, nil
	}
}

func TestInTurnTakesTheMedianOfTheFastestPeers(t *testing.T) {
	var log string
	declines := Command("sh", "-c", "exit 3").Printed("c")
	got, err := InTurn(3, series(&log, "-", 1, 2, 1), series(&log, "a", 9, 2, 4), declines, series(&log, "b", 8, 5, 3))
	if want := (Comparison{Reading{"-", 1}, Reading{"b", 3}, 1, 8}); got != want || err != nil || log != "ab-ab-ab-" {
		t.Errorf("got %v, %v in the order %s; want %v", got, err, log, want)
	}
	got, err = InTurn(3, series(&log, "-", 5, 7, 6), declines)
	if got.Cells() != "6 | | none | |" || err != nil {
		t.Errorf("with no peer: %q, %v", got.Cells(), err)
	}
}

func TestABrokenPeerIsAnError(t *testing.T) {
	for script, want := range map[string]string{
		"echo 1; echo wrong rank >&2; exit 1": "wrong rank", "echo soon": "not a time", "echo 0": "0 as its time",
	} {
		_, err := InTurn(1, series(new(string), "-", 1), Command("sh", "-c", script).Printed("a"))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v", script, err)
		}
	}
}

func TestACallStopsAtItsLimit(t *testing.T) {
	r, err := Call{Program: "sleep", Args: []string{"60"}, Limit: 50 * time.Millisecond}.Run()
	if err != nil || !r.TimedOut || r.Seconds != 0.05 {
		t.Errorf("got %+v, %v", r, err)
	}
}

func workshop(t *testing.T) *Workshop {
	w, err := NewWorkshop()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(w.Close)
	return w
}

func TestMissingPeersAreNamedOnce(t *testing.T) {
	t.Setenv("CXX", "no-such-compiler")
	w := workshop(t)
	for _, d := range []Driver{FFPACKFloat, FFPACKDouble, M4RI} {
		if path, err := w.Build(d); path != "" || err != nil {
			t.Errorf("%s gave %q, %v", d.Name, path, err)
		}
	}
	if w.Find("Absent", "./no-such-program", "give its path") != "" || w.Find("Shell", "sh", "") == "" {
		t.Error("Find mistook which program exists")
	}
	var report strings.Builder
	w.Report(&report)
	for text, want := range map[string]int{"FFLAS-FFPACK is missing": 1, "M4RI is missing": 1, "no-such-compiler": 2, "Absent is missing": 1, "Shell": 0} {
		if strings.Count(report.String(), text) != want {
			t.Errorf("want %q %d times in %s", text, want, &report)
		}
	}
}

func TestADriverIsCompiledAgainOnlyWhenItsLibraryChanges(t *testing.T) {
	if _, err := exec.LookPath("c++"); err != nil {
		t.Skip(err)
	}
	prefix := t.TempDir()
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	t.Setenv("CXX", "")
	t.Setenv("TOY_PREFIX", prefix)
	source, header := filepath.Join(prefix, "toy.cpp"), filepath.Join(prefix, "include", "toy.h")
	if err := errors.Join(os.Mkdir(filepath.Dir(header), 0o777),
		os.WriteFile(source, []byte("#include <toy.h>\n#include <stdio.h>\nint main() { puts(TIME); }\n"), 0o666)); err != nil {
		t.Fatal(err)
	}
	toy := Driver{Name: "toy", Source: source, Library: Library{Name: "Toy", Prefix: "TOY_PREFIX"}}
	missing := func(d Driver, want string) {
		w, report := workshop(t), new(strings.Builder)
		path, err := w.Build(d)
		if w.Report(report); path != "" || err != nil || !strings.Contains(report.String(), want) {
			t.Errorf("without %s: %q, %v, %s", want, path, err, report)
		}
	}
	build := func(version string) os.FileInfo {
		if err := os.WriteFile(header, []byte(`#define TIME "`+version+`"`), 0o666); err != nil {
			t.Fatal(err)
		}
		path, err := workshop(t).Build(toy)
		if r, _ := Command(path).Run(); err != nil || r.FirstLine() != version {
			t.Fatalf("version %s printed %q, %v", version, r.Stdout, err)
		}
		info, _ := os.Stat(path)
		return info
	}

	missing(toy, "toy.h")
	if !os.SameFile(build("1"), build("1")) {
		t.Error("the driver was compiled twice")
	}
	build("2")
	toy.Library.Link = []string{"-lnosuchlibrary"}
	missing(toy, "nosuchlibrary")
}

func TestAPeerDoesNotInheritTheSettingsOfOpenBLAS(t *testing.T) {
	t.Setenv("OPENBLAS_CORETYPE", "Prescott")
	call := Command("sh", "-c", "printf %s ${OPENBLAS_CORETYPE:-own}")
	for _, want := range []string{"own", "Haswell"} {
		if got, err := call.Run(); string(got.Stdout) != want || err != nil {
			t.Errorf("got %s, %v; want the kernel %s", got.Stdout, err, want)
		}
		call.Env = []string{"OPENBLAS_CORETYPE=Haswell"}
	}
}
