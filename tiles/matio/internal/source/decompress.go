package source

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// maxLayers allows for a file that was compressed again on its way.
const maxLayers = 3

// maxWindow is the most that the zstd command accepts without being asked.
const maxWindow = 128 << 20

var bzip2Magic = regexp.MustCompile(`^BZh[1-9](1AY&SY|\x17rE8P)`)

// unreadable gives advice for the containers that people try.
var unreadable = []struct{ magic, advice string }{
	{"\xfd7zXZ\x00", "xz data, expected gzip, bzip2 or zstd: pipe it through xz -dc"},
	{"PK\x03\x04", "a zip archive (as .npz and .xlsx are), expected one matrix: extract it, or save it as CSV"},
	{"MATLAB 5.0 MAT-file", "a MAT-file, expected text or .npy: save it with writematrix"},
	{"\x89HDF\r\n", "an HDF5 file, expected text or .npy"},
}

// decompress removes every layer of compression.
func (s *Source) decompress(input io.Reader) (*bufio.Reader, error) {
	for range maxLayers + 1 {
		buffered := bufio.NewReaderSize(input, 32<<10)
		head, err := peek(buffered, 512)
		if err != nil {
			return nil, err
		}
		var name string
		switch {
		case strings.HasPrefix(head, "\x1f\x8b"):
			name = "gzip"
			input, err = gzip.NewReader(buffered)
		case bzip2Magic.MatchString(head):
			name, input = "bzip2", bzip2.NewReader(buffered)
		case isZstd(head):
			name = "zstd"
			input, err = s.openZstd(buffered)
		default:
			return buffered, refuseContainer(head)
		}
		if err != nil {
			return nil, damaged(name, err)
		}
		s.compressed, input = true, &decompressor{name, input}
	}
	return nil, fmt.Errorf("found more than %d layers of compression, expected a matrix", maxLayers)
}

// isZstd accepts a data frame, or the skippable frame that pzstd starts with.
func isZstd(head string) bool {
	return strings.HasPrefix(head, "\x28\xb5\x2f\xfd") || len(head) >= 4 && head[0]>>4 == 5 && head[1:4] == "\x2a\x4d\x18"
}

func (s *Source) openZstd(input io.Reader) (io.Reader, error) {
	decoder, err := zstd.NewReader(input, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	if err != nil {
		return nil, err
	}
	closeOuter := s.closePass
	s.closePass = func() {
		decoder.Close()
		closeOuter()
	}
	return decoder, nil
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

// peek returns the first n bytes of input, or all of a shorter one.
func peek(input *bufio.Reader, n int) (string, error) {
	head, err := input.Peek(n)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return string(head), err
}

// A decompressor names the compression in its errors.
type decompressor struct {
	name  string
	input io.Reader
}

func (d *decompressor) Read(p []byte) (int, error) {
	n, err := d.input.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = damaged(d.name, err)
	}
	return n, err
}

// damaged does not wrap err, which could then pass for a clean end of input.
func damaged(name string, err error) error {
	return fmt.Errorf("the %s data is damaged or cut off (%s)", name, err.Error())
}
