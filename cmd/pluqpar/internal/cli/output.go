package cli

import (
	"bufio"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/pluqpar/pluqpar/internal/atomicfile"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// WriteTo gives fill a buffered writer. A file is written all or nothing.
func WriteTo(path string, fill func(io.Writer) error) error {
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
func (f *Flags) checkExtension() error {
	if substitute, ok := substitutes[Extension(f.Output)]; ok && f.To == matio.Auto {
		return UsageErrorf("%s: pluqpar writes no %s files; name it %s", f.Output, Extension(f.Output), substitute)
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

// Extension returns a path's extension in lower case, with its dot.
func Extension(path string) string { return strings.ToLower(filepath.Ext(path)) }
