//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func script(t *testing.T, body string) string {
	path := filepath.Join(t.TempDir(), "timer")
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+body), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTheMedianRoundIsHeldAgainstTheTarget(t *testing.T) {
	// The peer takes 1, 2 and 3 seconds in its three rounds.
	peer := script(t, `echo >>"$0.calls"; echo "$(grep -c '' "$0.calls") peer-$1-$2-$3-$4"`)
	ours := script(t, `echo '{"seconds":1,"kernel":"avx2"}'`)
	var out strings.Builder
	if err := run([]string{"-peer", peer, "-pluqpar", ours, "-only", "^3 .* 2$"}, &out); err != nil {
		t.Fatal(err)
	}
	want := "| 3 | 6000 | 3000 | 2 | 1 | 2 | peer-3-6000-3000-2 | **2.00** | 1.00–3.00 | 2.3, missed |\n"
	if !strings.HasSuffix(out.String(), "|\n"+want) {
		t.Errorf("got\n%swant the row\n%s", out.String(), want)
	}
}

func TestAPeerThatPrintsNoTimeIsAnError(t *testing.T) {
	err := run([]string{"-peer", script(t, "echo broken"), "-pluqpar", "unused"}, new(strings.Builder))
	if err == nil || !strings.Contains(err.Error(), "SECONDS NAME") {
		t.Errorf("got %v", err)
	}
}
