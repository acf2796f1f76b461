// Package compressed writes a file in the compression that its name promises,
// and reads one in the compression that its content shows.
package compressed

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/pluqpar/pluqpar/internal/atomicfile"
)

// TrimExtension returns path without a final .gz, .zst or .bz2.
func TrimExtension(path string) string {
	switch extension := filepath.Ext(path); strings.ToLower(extension) {
	case ".gz", ".zst", ".bz2":
		return strings.TrimSuffix(path, extension)
	}
	return path
}

// WriteFile writes what fill produces to the named file, all or nothing. A path
// that ends in .gz or .zst is compressed.
func WriteFile(path string, fill func(io.Writer) error) error {
	extension := strings.ToLower(filepath.Ext(path))
	if extension == ".bz2" {
		return fmt.Errorf("%s: bzip2 is read but not written: use .gz or .zst", path)
	}
	return atomicfile.Write(path, func(w io.Writer) (err error) {
		var compressor io.WriteCloser
		switch extension {
		case ".gz":
			compressor = gzip.NewWriter(w)
		case ".zst":
			if compressor, err = zstd.NewWriter(w); err != nil {
				return err
			}
		default:
			return fill(w)
		}
		return cmp.Or(fill(compressor), compressor.Close())
	})
}
