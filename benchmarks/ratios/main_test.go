//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/benchmarks/internal/peer"
)

func script(t *testing.T, body string) string {
	path := filepath.Join(t.TempDir(), "timer")
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+body), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestARowShowsTheMedianRound(t *testing.T) {
	// The peer takes 1, 2 and 3 seconds in its three rounds.
	peer := script(t, `echo >>"$0.calls"; echo "$(grep -c '' "$0.calls") peer-$1-$2-$3-$4"`)
	ours := script(t, `echo '{"seconds":1,"kernel":"avx2"}'`)
	var out strings.Builder
	if err := run([]string{"-peer", peer, "-pluqpar", ours, "-only", "^3 .* 2$"}, &out); err != nil {
		t.Fatal(err)
	}
	want := "| 3 | 6000 | 3000 | 2 | 1 | 2 | peer-3-6000-3000-2 | **2.00** | 1.00–3.00 |\n"
	if !strings.HasSuffix(out.String(), "|\n"+want) {
		t.Errorf("got\n%swant the row\n%s", out.String(), want)
	}
}

func TestBothSidesGetTheSameKindOfInput(t *testing.T) {
	for _, input := range []string{"dense", "leu"} {
		ours := script(t, `case "$*" in *"--input `+input+` "*) echo '{"seconds":1}';; esac`)
		var out strings.Builder
		err := run([]string{"-peer", script(t, `echo "2 $PEER_INPUT"`), "-pluqpar", ours, "-input", input, "-job", "3 9 4 1"}, &out)
		if err != nil || !strings.Contains(out.String(), "| 1 | 2 | "+input+" |") {
			t.Errorf("%s gave %v and\n%s", input, err, &out)
		}
	}
}

func TestAPeerThatPrintsNoTimeIsAnError(t *testing.T) {
	err := run([]string{"-peer", script(t, "echo broken"), "-pluqpar", "unused"}, new(strings.Builder))
	if err == nil || !strings.Contains(err.Error(), "SECONDS NAME") {
		t.Errorf("got %v", err)
	}
}

func TestMissingPeersAreNamedBelowTheTable(t *testing.T) {
	t.Setenv("CXX", "no-such-compiler")
	var out strings.Builder
	if err := run([]string{"-pluqpar", script(t, `echo '{"seconds":4}'`), "-job", "2 300 100 3"}, &out); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"| 2 | 300 | 100 | 3 | 4 | | none | | |\n", "M4RI is missing", "FLINT is missing"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in\n%s", want, &out)
		}
	}
}

func TestTheAVX2ColumnCompilesPeersWithoutAVX512(t *testing.T) {
	t.Setenv("CXX", script(t, `echo "error: $*" >&2; exit 1`))
	ours := script(t, `echo '{"seconds":4}'`)
	for kernel, held := range map[string]bool{"avx2": true, "avx512": false} {
		var out strings.Builder
		if err := run([]string{"-pluqpar", ours, "-kernel", kernel, "-job", "1009 300 100 1"}, &out); err != nil {
			t.Fatal(err)
		}
		if strings.Contains(out.String(), "-mno-avx512f") != held {
			t.Errorf("-kernel %s gave\n%s", kernel, &out)
		}
	}
}

func TestBadJobsAreRefused(t *testing.T) {
	for _, text := range []string{"", "7 10 5", "7 10 5 1 1", "9 10 5 1", "7 10 11 1", "7 10 0 1", "7 10 5 0"} {
		if j, err := parseJob(text); err == nil {
			t.Errorf("%q gave %v", text, j)
		}
	}
}

func TestAPlotHasAPointForEachRow(t *testing.T) {
	picture := filepath.Join(t.TempDir(), "sizes.svg")
	args := []string{"-peer", script(t, `echo "$2 peer"`), "-pluqpar", script(t, `echo '{"seconds":4}'`), "-plot", "sizes", "-o", picture}
	if err := run(append(args, "-only", "^1009 (8|16) ", "-rounds", "1"), new(strings.Builder)); err != nil {
		t.Fatal(err)
	}
	svg, err := os.ReadFile(picture)
	// The ratios 2 and 4 lie at the middle and the top of an axis from 1 to 4.
	if want := `points="56.0,163.0 560.0,36.0"`; err != nil || !strings.Contains(string(svg), want) {
		t.Errorf("got %v, and no %s in\n%s", err, want, svg)
	}
}

func TestARaceDropsThoseFarBehind(t *testing.T) {
	entrant := func(name, body string) routine { return routine{name, peer.Command(script(t, body))} }
	timer := race([]routine{
		entrant("declines", "exit 3"),
		entrant("slow", `[ -e "$0.ran" ] && exit 1; touch "$0.ran"; echo 9`),
		entrant("fast", "echo 2"),
	})
	for range 2 {
		if got, err := timer(); err != nil || got != (peer.Reading{Name: "fast", Time: 2}) {
			t.Errorf("got %v, %v", got, err)
		}
	}
}
