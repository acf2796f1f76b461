package source

import (
	"errors"
	"strings"
)

// ZipMagic opens a zip archive.
const ZipMagic = "PK\x03\x04"

// unreadable gives advice for the containers that people try.
var unreadable = []struct{ magic, advice string }{
	{"\xfd7zXZ\x00", "xz data, expected gzip, bzip2 or zstd: pipe it through xz -dc"},
	{"MATLAB 5.0 MAT-file", "a MAT-file, expected text or .npy: save it with writematrix"},
	{"\x89HDF\r\n", "an HDF5 file, expected text or .npy"},
}

func refuseContainer(head string) error {
	const tarMagicOffset = 257
	if len(head) > tarMagicOffset && strings.HasPrefix(head[tarMagicOffset:], "ustar") && strings.Contains(head, "\x00") {
		return errors.New("found a tar archive, expected one matrix: extract it first")
	}
	for _, container := range unreadable {
		if strings.HasPrefix(head, container.magic) {
			return errors.New("found " + container.advice)
		}
	}
	return nil
}
