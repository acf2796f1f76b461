// Package compressed writes a file in the compression that its name promises.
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
