package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strconv"
)

// ownDescriptor returns the number of the descriptor that t names, if it is one of this process.
func (t target) ownDescriptor() (int, bool) {
	match := descriptorFolder.FindStringSubmatch(filepath.Dir(t.path))
	if match == nil {
		return 0, false
	}
	if self, _ := os.Readlink("/proc/self"); match[1] != "" && match[1] != self {
		return 0, false
	}
	descriptor, err := strconv.Atoi(filepath.Base(t.path))
	return descriptor, err == nil
}

// writeStream writes to what cannot be replaced. A descriptor is not opened
// again: that fails on a socket, and would lose the offset that the shell shares.
func writeStream(path string, to target, fill func(io.Writer) error) (err error) {
	var file *os.File
	switch descriptor, own := to.ownDescriptor(); {
	case !own:
		file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	case descriptor == 1: // only these two end the program when their reader has gone
		return fill(os.Stdout)
	case descriptor == 2:
		return fill(os.Stderr)
	default:
		file, err = duplicate(descriptor)
	}
	if err != nil {
		return failure(path, err)
	}
	return errors.Join(fill(namedWriter{file, path}), failure(path, file.Close()))
}

// checkStream leaves a named pipe alone, since opening one waits for its reader.
func checkStream(to target) error {
	descriptor, own := to.ownDescriptor()
	if !own {
		return nil
	}
	file, err := duplicate(descriptor)
	if err != nil {
		return err
	}
	return file.Close()
}
