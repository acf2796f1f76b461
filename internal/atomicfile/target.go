package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
)

// maxLinks is how many symbolic links are followed, as in Linux.
const maxLinks = 40

// descriptorFolder matches the folders whose entries stand for open files, and captures the process.
var descriptorFolder = regexp.MustCompile(`^(?:/dev|/proc/(\d+)(?:/task/\d+)?)/fd$`)

// A target is where a path leads once its symbolic links are followed.
type target struct {
	path       string
	existing   fs.FileInfo // nil when nothing is there yet
	descriptor bool
}

// locate follows links one at a time, because the last may dangle.
func locate(path string) (target, error) {
	if path == "" {
		return target{}, errors.New("the name is empty")
	}
	for range maxLinks {
		folder, name := filepath.Split(trimSeparators(path))
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil {
			return target{}, err
		}
		path = filepath.Join(folder, name)
		if descriptorFolder.MatchString(folder) {
			return target{path: path, descriptor: true}, nil
		}
		info, err := os.Lstat(path)
		if errors.Is(err, fs.ErrNotExist) {
			return target{path: path}, nil
		}
		if err != nil || info.Mode()&fs.ModeSymlink == 0 {
			return target{path: path, existing: info}, err
		}
		if path, err = os.Readlink(path); err != nil {
			return target{}, err
		}
		if !filepath.IsAbs(path) {
			// Not Join, which would cancel ".." against a link.
			path = folder + string(filepath.Separator) + path
		}
	}
	return target{}, errors.New("too many levels of symbolic links")
}

func trimSeparators(path string) string {
	for len(path) > 1 && os.IsPathSeparator(path[len(path)-1]) {
		path = path[:len(path)-1]
	}
	return path
}

func (t target) isStream() bool {
	return t.descriptor || t.existing != nil && !t.existing.Mode().IsRegular() && !t.existing.IsDir()
}
