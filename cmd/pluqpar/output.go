package main

import (
	"bufio"
	"encoding"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/pluqpar/pluqpar/internal/atomicfile"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// A report is a command's result. With --json it is printed by its JSON tags.
type report interface {
	// writeText need not check for errors: w keeps the first.
	writeText(w io.Writer)
}

// An element of Z/pZ, or p, is a string in JSON, because it may pass 2⁵³.
type element uint64

var _ encoding.TextMarshaler = element(0)

func (e element) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "%d", uint64(e)), nil }

// heading is how the JSON of a report on a matrix begins.
type heading struct {
	Modulus element `json:"modulus"`
	Rows    int     `json:"rows"`
	Cols    int     `json:"cols"`
}

func (s shape) heading() heading { return heading{element(s.field.Modulus()), s.rows, s.cols} }

// print writes r to the path of -o, or to standard output.
func (a *app) print(r report) error { return a.printTo(a.flags.output, r) }

// printTo is print for a command that puts something else at the path of -o:
// it passes "" for standard output.
func (a *app) printTo(path string, r report) error {
	return writeTo(path, func(w io.Writer) error {
		if a.flags.json {
			return json.NewEncoder(w).Encode(r)
		}
		r.writeText(w)
		return nil
	})
}

// writeTo gives fill a buffered writer. A file is written all or nothing.
func writeTo(path string, fill func(io.Writer) error) error {
	buffered := func(out io.Writer) error {
		w := bufio.NewWriterSize(out, 64<<10)
		if err := fill(w); err != nil {
			return err
		}
		return w.Flush()
	}
	if isStdout(path) {
		return buffered(os.Stdout)
	}
	return atomicfile.Write(path, buffered)
}

// substitutes has, for extensions that promise a format which no command writes,
// the nearest that one does.
var substitutes = map[string]string{
	".png": ".svg", ".pdf": ".svg", ".jpg": ".svg",
	".npz": ".npy", ".xlsx": ".csv", ".xls": ".csv", ".ods": ".csv",
	".zip": ".gz", ".xz": ".zst",
}

// checkExtension refuses a name that would mislead, unless --to says what is meant.
func (f *flags) checkExtension() error {
	if substitute, ok := substitutes[extension(f.output)]; ok && f.to == matio.Auto {
		return usageErrorf("%s: pluqpar writes no %s files; name it %s", f.output, extension(f.output), substitute)
	}
	return nil
}

// checkWritable finds a bad output path before the work that would be lost to it.
func checkWritable(path string) error {
	if isStdout(path) {
		return nil
	}
	return atomicfile.Check(path)
}

func isStdout(path string) bool { return path == "" || path == "-" }

// extension returns a path's extension in lower case, with its dot.
func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }
