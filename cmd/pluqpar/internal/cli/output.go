package cli

import (
	"bufio"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/pluqpar/pluqpar/internal/atomicfile"
	"github.com/pluqpar/pluqpar/internal/compressed"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// WriteTo gives fill a buffered writer. A file is written all or nothing, and
// compressed if it is named .gz or .zst.
func WriteTo(path string, fill func(io.Writer) error) error {
	if lastExtension(path) == ".bz2" { // a report may have any name
		return writeWith(atomicfile.Write, path, fill)
	}
	return writeWith(compressed.WriteFile, path, fill)
}

// WriteProfileTo is WriteTo for a pprof profile. That is gzip data as it is, and
// pprof could not read it under a second layer.
func WriteProfileTo(path string, fill func(io.Writer) error) error {
	if lastExtension(path) == ".gz" {
		return writeWith(atomicfile.Write, path, fill)
	}
	return WriteTo(path, fill)
}

func writeWith(writeFile func(string, func(io.Writer) error) error, path string, fill func(io.Writer) error) error {
	buffered := func(out io.Writer) error {
		w := bufio.NewWriterSize(out, 64<<10)
		if err := fill(w); err != nil {
			return err
		}
		return w.Flush()
	}
	if IsStdout(path) {
		return buffered(os.Stdout)
	}
	return writeFile(path, buffered)
}

// substitutes has, for extensions that promise a format which no command writes,
// the nearest that one does.
var substitutes = map[string]string{
	".png": ".svg", ".pdf": ".svg", ".jpg": ".svg",
	".xlsx": ".csv", ".xls": ".csv", ".ods": ".csv",
	".zip": ".gz", ".xz": ".zst",
}

// checkExtension refuses a name that would mislead, unless --to says what is meant.
func (f *Flags) checkExtension() error {
	if substitute, ok := substitutes[lastExtension(f.Output)]; ok && f.To == matio.Auto {
		return UsageErrorf("%s: pluqpar writes no %s files; name it %s", f.Output, lastExtension(f.Output), substitute)
	}
	return nil
}

// CheckWritable finds a bad output path before the work that would be lost to it.
func CheckWritable(path string) error {
	if IsStdout(path) {
		return nil
	}
	return atomicfile.Check(path)
}

// IsStdout reports whether an output path stands for standard output.
func IsStdout(path string) bool { return path == "" || path == "-" }

// Extension returns the extension that says what a file holds, in lower case:
// ".svg" for a.SVG and for a.svg.gz.
func Extension(path string) string { return lastExtension(compressed.TrimExtension(path)) }

func lastExtension(path string) string { return strings.ToLower(filepath.Ext(path)) }
