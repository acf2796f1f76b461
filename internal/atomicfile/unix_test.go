//go:build linux || darwin

package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"syscall"
	"testing"
)

func TestModesAreKept(t *testing.T) {
	enter(t, tree{"a": "old", "d/L.mtx": "old"})
	modes := map[string]fs.FileMode{"a": 0o662, "d": 0o710}
	for name, mode := range modes {
		must(t, os.Chmod(name, mode))
	}
	must(t, Write("a", text("new")))
	must(t, WriteDir("d", isFactor, writeFactor))
	for name, mode := range modes {
		info, err := os.Stat(name)
		must(t, err)
		if info.Mode().Perm() != mode {
			t.Errorf("%s has mode %v, want %v", name, info.Mode(), mode)
		}
	}
}

func TestLinksAreFollowed(t *testing.T) {
	enter(t, tree{"d/a": "old", "d/e/L.mtx": "old"})
	for link, to := range map[string]string{"a": "d/a", "e": "d/e", "dangling": "e/../b", "loop": "loop"} {
		must(t, os.Symlink(to, link))
	}
	must(t, Write("a", text("new")))
	must(t, Write("dangling", text("made")))
	must(t, WriteDir("e", isFactor, writeFactor))
	if Write("loop", text("new")) == nil {
		t.Error("a loop of links was accepted")
	}
	expect(t, tree{"d/a": "new", "d/b": "made", "d/e/L.mtx": "new"})
}

func TestNamedPipe(t *testing.T) {
	enter(t, nil)
	must(t, syscall.Mkfifo("pipe", 0o600))
	done := make(chan error)
	go func() { done <- Write("pipe", text("through")) }()
	got, err := os.ReadFile("pipe")
	must(t, errors.Join(err, <-done))
	if string(got) != "through" {
		t.Errorf("read %q", got)
	}
	expect(t, nil)
}

func TestDescriptorOfAFileIsAppendedTo(t *testing.T) {
	enter(t, tree{"log": "first "})
	log, err := os.OpenFile("log", os.O_WRONLY|os.O_APPEND, 0)
	must(t, err)
	defer func() { _ = log.Close() }()
	must(t, Write(fmt.Sprint("/dev/fd/", log.Fd()), text("second")))
	expect(t, tree{"log": "first second"})
}

func TestADescriptorSharesItsOffset(t *testing.T) {
	enter(t, nil)
	log, err := os.Create("log")
	must(t, err)
	defer func() { _ = log.Close() }()
	path := fmt.Sprint("/dev/fd/", log.Fd())
	must(t, os.Symlink(path, "link"))
	must(t, errors.Join(text("1 ")(log), Check(path), Write(path, text("2 ")), text("3 ")(log), Write("link", text("4 ")), text("5")(log)))
	expect(t, tree{"log": "1 2 3 4 5"})
}

func TestADescriptorThatCannotBeWrittenIsFoundFirst(t *testing.T) {
	enter(t, tree{"input": "kept"})
	input, err := os.Open("input")
	must(t, err)
	defer func() { _ = input.Close() }()
	for _, path := range []string{fmt.Sprint("/dev/fd/", input.Fd()), "/dev/fd/900"} {
		if !errors.Is(Check(path), errNotWritable) || !errors.Is(Write(path, text("new")), errNotWritable) {
			t.Errorf("%s was not refused", path)
		}
	}
	expect(t, tree{"input": "kept"})
}
