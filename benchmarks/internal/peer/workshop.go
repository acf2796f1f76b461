// Package peer finds the systems that pluqpar is compared with, builds a driver
// for each, and times them in turn with pluqpar. It installs nothing.
package peer

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
)

// A Workshop provides the programs of a comparison, and keeps a list of the peers that are missing.
type Workshop struct {
	scratch string
	built   map[string]string // by driver: its path, or "" if its library is missing
	missing []string
}

// NewWorkshop returns a workshop, which the caller must close.
func NewWorkshop() (*Workshop, error) {
	scratch, err := os.MkdirTemp("", "pluqpar-peers")
	return &Workshop{scratch: scratch, built: map[string]string{}}, err
}

// Close removes the scratch folder. Compiled drivers stay in the user's cache.
func (w *Workshop) Close() { _ = os.RemoveAll(w.scratch) }

// Scratch returns the path for a file that lasts until Close.
func (w *Workshop) Scratch(name string) string { return filepath.Join(w.scratch, name) }

// Pluqpar builds the command of this checkout, and returns its path.
func (w *Workshop) Pluqpar() (string, error) {
	return w.Go("pluqpar", "build", "./cmd/pluqpar")
}

// Go runs "go VERB -o PATH ARGS" at the top of the checkout, and returns that path.
func (w *Workshop) Go(name, verb string, args ...string) (string, error) {
	top, err := Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/pluqpar/pluqpar").Run()
	if err != nil {
		return "", err
	}
	path := w.Scratch(name + ".exe")
	_, err = Command("go", append([]string{"-C", top.FirstLine(), verb, "-o", path}, args...)...).Run()
	return path, err
}

// Build returns the path of a driver, compiled for this processor. If its library
// or the compiler is missing, the path is empty and Report will say so.
func (w *Workshop) Build(d Driver) (string, error) {
	if path, tried := w.built[d.Name]; tried {
		return path, nil
	}
	path, err := d.build(w.scratch)
	if cause, ok := errors.AsType[missingError](err); ok {
		w.miss(d.Library.Name, fmt.Sprintf("%v. Debian has it in %s; %s names another place", cause, d.Library.Packages, d.Library.Prefix))
	} else if err != nil {
		return "", err
	}
	w.built[d.Name] = path
	return path, nil
}

// Find returns the path of a peer that is a program already. If there is none, the
// path is empty and Report will say so, with the advice on how to supply it.
func (w *Workshop) Find(name, program, advice string) string {
	path, err := exec.LookPath(program)
	switch {
	case program == "":
		w.miss(name, advice)
	case err != nil:
		w.miss(name, fmt.Sprintf("%v; %s", err, advice))
	default:
		return path
	}
	return ""
}

func (w *Workshop) miss(name, reason string) {
	if line := fmt.Sprintf("%s is missing: %s.", name, reason); !slices.Contains(w.missing, line) {
		w.missing = append(w.missing, line)
	}
}

// Report names each peer that was asked for and is missing. It goes below a table.
func (w *Workshop) Report(out io.Writer) {
	for _, line := range w.missing {
		fmt.Fprintf(out, "\n%s\n", line)
	}
}
