package compressed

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

const (
	// maxLayers allows for a file that was compressed again on its way.
	maxLayers = 3

	// maxWindow is the most that the zstd command accepts without being asked.
	maxWindow = 128 << 20

	headSize = 512
)

var bzip2Magic = regexp.MustCompile(`^BZh[1-9](1AY&SY|\x17rE8P)`)

// A Reader gives its input without any gzip, bzip2 or zstd around it.
type Reader struct {
	*bufio.Reader
	Head   string // the first 512 bytes, or all of a shorter input
	Layers int    // of compression

	decoders []*zstd.Decoder
}

// NewReader reads enough of input to find every layer of compression.
func NewReader(input io.Reader) (_ *Reader, err error) {
	r := &Reader{}
	defer func() {
		if err != nil {
			r.Close()
		}
	}()
	for ; r.Layers <= maxLayers; r.Layers++ {
		r.Reader = bufio.NewReaderSize(input, 32<<10)
		head, err := r.Peek(headSize)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		r.Head = string(head)
		name, inner, err := r.openLayer()
		if name == "" {
			return r, nil
		}
		if err != nil {
			return nil, damaged(name, err)
		}
		input = layer{name, inner}
	}
	return nil, fmt.Errorf("found more than %d layers of compression", maxLayers)
}

// openLayer returns no name if the head is that of no compression.
func (r *Reader) openLayer() (name string, inner io.Reader, err error) {
	switch {
	case strings.HasPrefix(r.Head, "\x1f\x8b"):
		inner, err = gzip.NewReader(r.Reader)
		return "gzip", inner, err
	case bzip2Magic.MatchString(r.Head):
		return "bzip2", bzip2.NewReader(r.Reader), nil
	case isZstd(r.Head):
		decoder, err := zstd.NewReader(r.Reader, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
		if err == nil {
			r.decoders = append(r.decoders, decoder)
		}
		return "zstd", decoder, err
	}
	return "", nil, nil
}

// Close releases the decoders' memory. It does not close the input.
func (r *Reader) Close() {
	for _, decoder := range r.decoders {
		decoder.Close()
	}
}

// isZstd accepts a data frame, or the skippable frame that pzstd starts with.
func isZstd(head string) bool {
	return strings.HasPrefix(head, "\x28\xb5\x2f\xfd") || len(head) >= 4 && head[0]>>4 == 5 && head[1:4] == "\x2a\x4d\x18"
}

// A layer names its compression in its errors.
type layer struct {
	name  string
	input io.Reader
}

func (l layer) Read(p []byte) (int, error) {
	n, err := l.input.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = damaged(l.name, err)
	}
	return n, err
}

// damaged does not wrap err, which could then pass for a clean end of input.
func damaged(name string, err error) error {
	return fmt.Errorf("the %s data is damaged or cut off (%s)", name, err.Error())
}
