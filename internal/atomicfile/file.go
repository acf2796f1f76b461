// Package atomicfile writes files and folders all or nothing: the content goes
// to a hidden temporary name beside the target, and is renamed when complete.
package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

var errIsFolder = errors.New("is a folder")

// Write replaces the file at path with what fill writes, or leaves it as it
// was. It follows symbolic links. An existing file keeps its owner, group, mode
// and, on Linux, its ACL. Where a new file cannot be given those, or the old one
// is a mount point, the finished content is copied into the old file.
//
// Devices, named pipes and descriptors such as /dev/stdout cannot be replaced,
// so they are written directly. The writer given to fill is not buffered.
func Write(path string, fill func(io.Writer) error) error {
	to, err := locateFile(path)
	if err != nil {
		return failure(path, err)
	}
	if to.isStream() {
		return writeStream(path, to, fill)
	}
	var file *os.File
	temp, err := pending.create(to.path, func(name string) (err error) {
		file, err = os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, to.permissions(0o666))
		return err
	})
	if err != nil {
		return failure(path, err)
	}
	defer pending.discard(temp)
	defer func() { _ = file.Close() }() // for the early returns; the Close that counts is in replace

	if err := fill(namedWriter{file, path}); err != nil {
		return err
	}
	return failure(path, replace(to, file))
}

// replace puts a complete temporary file in the target's place.
func replace(to target, file *os.File) error {
	temp := file.Name()
	if to.copyAttributes(temp) != nil {
		return pending.commit(func() error { return overwrite(to.path, file) })
	}
	if err := errors.Join(flush(file), file.Close()); err != nil {
		return err
	}
	err := pending.commit(func() error { return os.Rename(temp, to.path) })
	if errors.Is(err, syscall.EBUSY) { // as when a container is given one file of its host
		if file, err = os.Open(temp); err != nil {
			return err
		}
		defer func() { _ = file.Close() }()
		return pending.commit(func() error { return overwrite(to.path, file) })
	} else if err != nil {
		return err
	}
	return syncFolder(filepath.Dir(to.path))
}

// Check reports what would stop Write from starting, so that a long
// computation need not run first. It changes nothing.
func Check(path string) error {
	to, err := locateFile(path)
	if err == nil && to.isStream() {
		err = checkStream(to)
	} else if err == nil {
		err = probe(to.path)
	}
	return failure(path, err)
}

func locateFile(path string) (target, error) {
	to, err := locate(path)
	switch {
	case err != nil || to.isStream():
		return to, err
	case os.IsPathSeparator(path[len(path)-1]) || to.existing != nil && to.existing.IsDir():
		return to, errIsFolder
	case to.existing == nil:
		return to, nil
	}
	// A rename would get past a file's write protection, so test it here.
	file, err := os.OpenFile(to.path, os.O_WRONLY, 0)
	if err != nil {
		return to, err
	}
	return to, errors.Join(file.Close(), checkSticky(to))
}

// flush gets the content to the disk, where a full one may first show.
func flush(file *os.File) error {
	if err := file.Sync(); !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	return nil
}

// namedWriter reports errors under the name that the caller knows.
type namedWriter struct {
	file *os.File
	path string
}

func (w namedWriter) Write(data []byte) (int, error) {
	n, err := w.file.Write(data)
	return n, failure(w.path, err)
}

// failure names path in err, in place of any temporary name.
func failure(path string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	} else if inner, ok := errors.AsType[*os.LinkError](err); ok {
		err = inner.Err
	}
	return &fs.PathError{Op: "write", Path: path, Err: err}
}
