package main

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/pprof/profile"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/progress"
)

func TestCPUProfileIsLabelledByTaskKind(t *testing.T) {
	if testing.Short() {
		t.Skip("sampling needs a run of some length")
	}
	path := filepath.Join(t.TempDir(), "cpu.pprof")
	root := cli.NewRoot(&cli.App{Console: progress.NewConsole(os.Stderr)}, groups)
	root.SetArgs([]string{"bench", "-p", "1009", "--size", "600", "--kernel", "portable", "-w", "2",
		"--cpuprofile", path, "-o", path + ".txt"})
	if err := root.ExecuteContext(t.Context()); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	recorded, err := profile.ParseData(data)
	if err != nil {
		t.Fatal(err)
	}
	if !slices.ContainsFunc(recorded.Sample, func(s *profile.Sample) bool { return s.HasLabel("kind", "mm") }) {
		t.Errorf("none of %d samples is labelled kind=mm", len(recorded.Sample))
	}
}
