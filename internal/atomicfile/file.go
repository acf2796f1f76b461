// Package atomicfile writes files and folders all or nothing: the content goes
// to a hidden temporary name beside the target, and is renamed when complete.
package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

var errIsFolder = errors.New("is a folder")

// Write replaces the file at path with what fill writes, or leaves it as it
// was. It follows symbolic links and keeps an existing file's permissions.
// Devices, named pipes and descriptors such as /dev/stdout cannot be replaced,
// so they are written directly. The writer given to fill is not buffered.
func Write(path string, fill func(io.Writer) error) error {
	to, err := locateFile(path)
	if err != nil {
		return failure(path, err)
	}
	if to.isStream() {
		return writeStream(path, fill)
	}
	var file *os.File
	temp, err := pending.create(to.path, func(name string) (err error) {
		file, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, to.permissions(0o666))
		return err
	})
	if err != nil {
		return failure(path, err)
	}
	defer pending.discard(temp)
	defer func() { _ = file.Close() }() // for the early returns; the Close that counts is in finish

	if err := fill(namedWriter{file, path}); err != nil {
		return err
	}
	if err := finish(file); err != nil {
		return failure(path, err)
	}
	to.copyAttributes(temp)
	return failure(path, pending.commit(func() error { return os.Rename(temp, to.path) }))
}

// Check reports what would stop Write from starting, so that a long
// computation need not run first. It changes nothing.
func Check(path string) error {
	to, err := locateFile(path)
	if err == nil && !to.isStream() {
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
	return to, file.Close()
}

// finish gets the content to the disk, where a full one may first show.
func finish(file *os.File) error {
	if err := file.Sync(); err != nil && !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	return file.Close()
}

func writeStream(path string, fill func(io.Writer) error) error {
	// Reopening fails on a socket, and would lose the shell's file offset.
	switch filepath.Clean(path) {
	case "/dev/stdout", "/dev/fd/1":
		return fill(os.Stdout)
	case "/dev/stderr", "/dev/fd/2":
		return fill(os.Stderr)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return failure(path, err)
	}
	return errors.Join(fill(namedWriter{file, path}), failure(path, file.Close()))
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
