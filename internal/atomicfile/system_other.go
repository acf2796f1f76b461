//go:build !unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
)

func copyGroup(string, fs.FileInfo) error { return nil }

func copyUser(string, fs.FileInfo) error { return nil }

func checkSticky(target) error { return nil }

func duplicate(int) (*os.File, error) { return nil, errors.ErrUnsupported }

// syncFolder has nothing to call: Windows journals a rename by itself.
var syncFolder = func(string) error { return nil }
