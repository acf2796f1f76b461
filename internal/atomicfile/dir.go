package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

var errFolderInUse = errors.New("the working folder or a mount point cannot be replaced; name a new folder inside it")

// WriteDir replaces the folder at path with the files that fill puts in dir,
// an empty temporary folder, or leaves it as it was. An existing folder is
// refused unless it holds only regular files whose names replaceable accepts.
//
// On Linux and macOS, where the file system allows, the old folder and the new
// change places in one step. Elsewhere a kill between two renames can leave the
// old one, whole, under a temporary name.
func WriteDir(path string, replaceable func(name string) bool, fill func(dir string) error) error {
	to, err := locateDir(path, replaceable)
	if err != nil {
		return failure(path, err)
	}
	temp, err := pending.create(to.path, func(name string) error {
		return os.Mkdir(name, to.permissions(0o777))
	})
	if err != nil {
		return failure(path, err)
	}
	defer pending.discard(temp)
	to.prepareFolder(temp)

	if err := fill(temp); err != nil {
		if inner, ok := errors.AsType[*fs.PathError](err); ok && strings.HasPrefix(inner.Path, temp) {
			return failure(trimSeparators(path)+inner.Path[len(temp):], inner)
		}
		return err
	}
	// Look again: a file may have been put there in the meantime.
	if to, err = locateDir(path, replaceable); err != nil {
		return failure(path, err)
	}
	return failure(path, pending.commit(func() error { return replaceDir(to, temp) }))
}

// replaceDir puts a complete temporary folder in the target's place.
func replaceDir(to target, temp string) error {
	entries, err := os.ReadDir(temp)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if old, err := locate(filepath.Join(to.path, entry.Name())); err == nil {
			old.passOn(filepath.Join(temp, entry.Name()))
		}
	}
	to.passOn(temp)
	if err := syncFolder(temp); err != nil {
		return err
	}
	if err := install(temp, to); err != nil {
		return err
	}
	return syncFolder(filepath.Dir(to.path))
}

// CheckDir reports what would stop WriteDir from starting. It changes nothing.
func CheckDir(path string, replaceable func(name string) bool) error {
	to, err := locateDir(path, replaceable)
	if err == nil {
		err = probe(to.path)
	}
	return failure(path, err)
}

func locateDir(path string, replaceable func(name string) bool) (target, error) {
	to, err := locate(path)
	if err != nil || to.existing == nil && !to.descriptor {
		return to, err
	}
	if to.descriptor || !to.existing.IsDir() {
		return to, errors.New("it exists and is not a folder")
	}
	entries, err := os.ReadDir(to.path)
	if err != nil {
		return to, err
	}
	for _, entry := range entries {
		if !entry.Type().IsRegular() || !replaceable(entry.Name()) {
			return to, fmt.Errorf("the folder holds other files, such as %q; name a new or empty folder", entry.Name())
		}
	}
	if working, err := os.Stat("."); err == nil && os.SameFile(working, to.existing) {
		return to, errFolderInUse
	}
	return to, checkSticky(to)
}

// install puts the folder temp in the target's place. The old one is removed,
// or left under the name temp.
func install(temp string, to target) error {
	if to.existing == nil {
		return os.Rename(temp, to.path)
	}
	if exchange(temp, to.path) == nil {
		return nil
	}
	return replaceInTwoSteps(temp, to.path)
}

func replaceInTwoSteps(temp, path string) error {
	aside := nameBeside(path)
	if err := os.Rename(path, aside); errors.Is(err, syscall.EBUSY) {
		return errFolderInUse
	} else if err != nil {
		return err
	}
	if err := os.Rename(temp, path); err != nil {
		return errors.Join(err, os.Rename(aside, path))
	}
	_ = os.RemoveAll(aside) // the new folder is in place, whatever happens to the old
	return nil
}
