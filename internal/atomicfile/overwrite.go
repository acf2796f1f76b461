package atomicfile

import (
	"errors"
	"io"
	"os"
)

// overwrite copies a finished file into the one at path, which so keeps its
// owner and rights. The part that makes it longer goes first: if the disk is
// full, cutting that off again leaves the old content whole.
func overwrite(path string, from *os.File) error {
	to, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer func() { _ = to.Close() }() // for the early returns
	size, err := from.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	oldSize, err := to.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	copyRange := func(start, end int64) error {
		_, err := io.Copy(io.NewOffsetWriter(to, start), io.NewSectionReader(from, start, end-start))
		return err
	}
	if size > oldSize {
		if err := errors.Join(copyRange(oldSize, size), flush(to)); err != nil {
			return errors.Join(err, to.Truncate(oldSize))
		}
	}
	if err := copyRange(0, min(size, oldSize)); err != nil {
		return err
	}
	return errors.Join(to.Truncate(size), flush(to), to.Close())
}
