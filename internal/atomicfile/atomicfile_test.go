package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var errFill = errors.New("fill failed")

type tree = map[string]string

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// enter makes a working folder that holds files.
func enter(t *testing.T, files tree) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		must(t, os.MkdirAll(filepath.Dir(name), 0o777))
		must(t, os.WriteFile(name, []byte(content), 0o666))
	}
}

// expect checks every regular file below the working folder, and that no temporary is left.
func expect(t *testing.T, want tree) {
	t.Helper()
	got := tree{}
	must(t, filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && (entry.Type().IsRegular() || strings.HasSuffix(path, ".tmp")) {
			var content []byte
			content, err = os.ReadFile(path)
			got[filepath.ToSlash(path)] = string(content)
		}
		return err
	}))
	if !maps.Equal(got, want) {
		t.Errorf("files are %q, want %q", got, want)
	}
}

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

func isFactor(name string) bool { return strings.HasSuffix(name, ".mtx") }

func writeFactor(dir string) error { return Write(filepath.Join(dir, "L.mtx"), text("new")) }

func TestWriteCreatesAndReplaces(t *testing.T) {
	long := strings.Repeat("n", 250)
	enter(t, tree{"a": "old and longer"})
	must(t, Write("a", text("new")))
	must(t, Write(long, text("made")))
	expect(t, tree{"a": "new", long: "made"})
}

func TestFailedWriteChangesNothing(t *testing.T) {
	enter(t, tree{"a": "old"})
	for _, name := range []string{"a", "b"} {
		err := Write(name, func(w io.Writer) error { return errors.Join(text("half")(w), errFill) })
		if !errors.Is(err, errFill) {
			t.Errorf("Write(%q) = %v", name, err)
		}
	}
	expect(t, tree{"a": "old"})
}

func TestBadTargetsAreNamed(t *testing.T) {
	enter(t, tree{"d/a": "old"})
	for _, path := range []string{"", "d", "new/", "missing/a", "d/a/b"} {
		for _, err := range []error{Check(path), Write(path, text("new"))} {
			if err == nil || !strings.HasPrefix(err.Error(), "write "+path+": ") {
				t.Errorf("%q gave %v", path, err)
			}
		}
	}
	must(t, Check("d/b"))
	expect(t, tree{"d/a": "old"})
}

func TestWriteDirCreatesAndReplaces(t *testing.T) {
	enter(t, tree{"d/L.mtx": "old", "d/E.mtx": "stale"})
	must(t, WriteDir("d", isFactor, writeFactor))
	must(t, WriteDir("e/", isFactor, writeFactor))
	expect(t, tree{"d/L.mtx": "new", "e/L.mtx": "new"})
}

func TestReplaceInTwoSteps(t *testing.T) {
	enter(t, tree{"d/a": "old", "e/b": "new"})
	if replaceInTwoSteps("missing", "d") == nil {
		t.Error("a missing folder was installed")
	}
	expect(t, tree{"d/a": "old", "e/b": "new"})
	must(t, replaceInTwoSteps("e", "d"))
	expect(t, tree{"d/b": "new"})
}

func TestWriteDirLosesNothing(t *testing.T) {
	files := tree{"d/L.mtx": "old", "d/notes": "mine", "e/x.mtx/notes": "mine", "f": "file", "g/L.mtx": "old"}
	enter(t, files)
	for _, path := range []string{"d", "e", "f", "."} {
		if CheckDir(path, isFactor) == nil || WriteDir(path, isFactor, writeFactor) == nil {
			t.Errorf("%q was not refused", path)
		}
	}
	err := WriteDir("g", isFactor, func(dir string) error { return errors.Join(writeFactor(dir), errFill) })
	if !errors.Is(err, errFill) {
		t.Errorf("a failed fill gave %v", err)
	}
	if WriteDir("g", isFactor, func(string) error { return Write("g/late", text("mine")) }) == nil {
		t.Error("a file that arrived during the write was ignored")
	}
	files["g/late"] = "mine"
	expect(t, files)
}

func TestAbandonCleansUpAndStopsCommits(t *testing.T) {
	files := tree{"d/L.mtx": "old"}
	enter(t, files)
	t.Cleanup(func() { pending.abandoned = false })
	err := WriteDir("d", isFactor, func(dir string) error {
		must(t, writeFactor(dir))
		Abandon()
		expect(t, files)
		return nil
	})
	if !errors.Is(err, errAbandoned) || !errors.Is(Write("a", text("new")), errAbandoned) {
		t.Errorf("a write went on after Abandon: %v", err)
	}
	expect(t, files)
}

func TestFoldersAreSyncedAfterTheRename(t *testing.T) {
	enter(t, tree{"d/a": "old", "d/e/L.mtx": "old"})
	defer func(was func(string) error) { syncFolder = was }(syncFolder)
	var seen []string // the file's content at each sync of d
	var watched string
	syncFolder = func(path string) error {
		if content, _ := os.ReadFile(watched); path == "d" {
			seen = append(seen, string(content))
		}
		return nil
	}
	watched = "d/a"
	must(t, Write("d/a", text("file")))
	watched = "d/e/L.mtx"
	must(t, WriteDir("d/e", isFactor, writeFactor))
	if got := strings.Join(seen, " "); got != "file new" {
		t.Errorf("the folder was synced with the contents %q", got)
	}
	syncFolder = func(string) error { return errFill }
	if err := Write("d/a", text("file")); !errors.Is(err, errFill) {
		t.Errorf("a failed sync gave %v", err)
	}
}
