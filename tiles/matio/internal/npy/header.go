// Package npy reads and writes the parts of a NumPy array file, versions 1.0 to 3.0.
package npy

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/lazy"
)

// Magic opens every file.
const Magic = "\x93NUMPY"

// maxHeader is the limit on text with no entry in it.
const maxHeader = 64 << 20

// A Header describes the array that follows it.
type Header struct {
	Type         Type
	FortranOrder bool
	Shape        []uint64 // too large a side is given as the largest uint64
	Length       int64    // of the header itself, in bytes
}

var (
	descrPattern = lazy.Compile(`['"]descr['"]\s*:\s*(?:['"]([^'"]*)['"]|[\[({])`)
	orderPattern = lazy.Compile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapePattern = lazy.Compile(`['"]shape['"]\s*:\s*\(\s*((?:\d+L?\s*,\s*)*(?:\d+L?)?)\s*\)`)
	digits       = lazy.Compile(`\d+`)
)

// ReadHeader reads up to the first element.
func ReadHeader(input io.Reader) (Header, error) {
	counted := &io.LimitedReader{R: input, N: math.MaxInt64}
	text, err := readDictionary(counted)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("found the end of the file, expected a whole .npy header: it may be cut off")
	}
	if err != nil {
		return Header{}, err
	}
	descr, order, shape := descrPattern().FindStringSubmatch(text), orderPattern().FindStringSubmatch(text), shapePattern().FindStringSubmatch(text)
	if descr == nil || order == nil || shape == nil {
		return Header{}, fmt.Errorf("found the .npy header %.80q, expected descr, fortran_order and shape, with no negative side", text)
	}
	h := Header{FortranOrder: order[1] == "True", Length: math.MaxInt64 - counted.N}
	for _, side := range digits().FindAllString(shape[1], mostDimensions) {
		n, _ := strconv.ParseUint(side, 10, 64) // out of range gives the largest
		h.Shape = append(h.Shape, n)
	}
	h.Type, err = parseType(descr[1])
	return h, err
}

// ReadString reads an array of one short string of ASCII, as bytes or as UTF-32.
func ReadString(input io.Reader) (string, error) {
	if _, err := readDictionary(input); err != nil {
		return "", err
	}
	text, err := io.ReadAll(io.LimitReader(input, 256))
	return strings.ReplaceAll(string(text), "\x00", ""), err
}

// mostDimensions is NumPy's own limit.
const mostDimensions = 64

func readDictionary(input io.Reader) (string, error) {
	var opening [len(Magic) + 2]byte
	n, err := io.ReadFull(input, opening[:])
	if found := string(opening[:min(n, len(Magic))]); !strings.HasPrefix(Magic, found) {
		return "", fmt.Errorf("found %q, expected the opening of a .npy file", found)
	}
	if err != nil {
		return "", err
	}
	major, minor := opening[len(Magic)], opening[len(Magic)+1]
	if major < 1 || major > 3 || minor != 0 {
		return "", fmt.Errorf("found .npy version %d.%d, expected 1.0, 2.0 or 3.0", major, minor)
	}
	var length [4]byte
	if _, err := io.ReadFull(input, length[:min(2*major, 4)]); err != nil {
		return "", err
	}
	size := int64(binary.LittleEndian.Uint32(length[:]))
	if size > maxHeader {
		return "", fmt.Errorf("found a .npy header of %d bytes, expected at most 64 MB of text with no entry in it", size)
	}
	var text strings.Builder
	_, err = io.CopyN(&text, input, size)
	return strings.TrimSpace(text.String()), err
}

// AppendHeader appends the header of an array by rows, of at most two dimensions.
func AppendHeader(dst []byte, descr string, sides ...int64) []byte {
	const alignment = 64
	var shape string
	switch len(sides) {
	case 1:
		shape = fmt.Sprintf("%d,", sides[0])
	case 2:
		shape = fmt.Sprintf("%d, %d", sides[0], sides[1])
	}
	text := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }", descr, shape)
	unpadded := len(Magic) + 4 + len(text) + 1
	text += strings.Repeat(" ", -unpadded&(alignment-1)) + "\n"
	dst = append(dst, Magic+"\x01\x00"...)
	return append(binary.LittleEndian.AppendUint16(dst, uint16(len(text))), text...)
}
