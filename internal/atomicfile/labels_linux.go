package atomicfile

import (
	"bytes"
	"errors"

	"golang.org/x/sys/unix"
)

// copyLabel gives a file an extended attribute of another, or takes away one
// that it has only inherited from its folder.
func copyLabel(to, from, name string) error {
	want, err := label(from, name)
	if err != nil {
		return err
	}
	switch have, err := label(to, name); {
	case err != nil || bytes.Equal(have, want):
		return err
	case want == nil:
		return unix.Removexattr(to, name)
	default:
		return unix.Setxattr(to, name, want, 0)
	}
}

// label returns nil for an attribute that the file or its file system lacks.
func label(path, name string) ([]byte, error) {
	size, err := unix.Getxattr(path, name, nil)
	if errors.Is(err, unix.ENODATA) || errors.Is(err, errors.ErrUnsupported) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	value := make([]byte, size)
	size, err = unix.Getxattr(path, name, value)
	if err != nil {
		return nil, err
	}
	return value[:min(size, len(value))], nil
}
