package matio_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"io/fs"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/pluqpar/pluqpar/tiles/matio"
)

func gzipped(data []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	must(w.Write(data))
	must(0, w.Close())
	return out.Bytes()
}

// Every text sample that has a matrix gives the same one however it is saved.
func TestSavedAnotherWay(t *testing.T) {
	encoded := func(e encoding.Encoding) func(string) string {
		return func(text string) string { return must(e.NewEncoder().String(strings.ToValidUTF8(text, "é"))) }
	}
	lineEnds := func(end string) func(string) string {
		return strings.NewReplacer("\r\n", end, "\r", end, "\n", end).Replace
	}
	legacy := must(charmap.Windows1251.NewEncoder().String("# матрица\n"))
	ways := map[string]func(string) string{
		"with a byte-order mark": encoded(unicode.UTF8BOM),
		"in UTF-16LE":            encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"in UTF-16BE, unmarked":  encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"in UTF-32":              encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"with CRLF":              lineEnds("\r\n"),
		"with CR":                lineEnds("\r"),
		"with empty lines":       lineEnds(" \n\n\t\n"),
		"with legacy comments":   func(text string) string { return legacy + text + "\n" + legacy },
		"in capitals":            strings.ToUpper,
	}
	for _, s := range slices.Concat(rowSamples, bareSamples, smsSamples, marketSamples, bracketSamples) {
		if s.refused() {
			continue
		}
		for how, save := range ways {
			if got := read(strings.NewReader(save(s.text)), s.field(), matio.WithFormat(s.from), matio.WithDuplicates(s.duplicates)); got.String() != s.want {
				t.Errorf("%q %s: got %v, want %s", s.text, how, got, s.want)
			}
		}
	}
}

func TestCompressedInputIsCheckedToItsEnd(t *testing.T) {
	compressors := map[string]func([]byte) []byte{
		"gzip": gzipped,
		"zstd": func(data []byte) []byte { return must(zstd.NewWriter(nil)).EncodeAll(data, nil) },
	}
	if path, err := exec.LookPath("bzip2"); err == nil {
		compressors["bzip2"] = func(data []byte) []byte {
			command := exec.Command(path)
			command.Stdin = bytes.NewReader(data)
			return must(command.Output())
		}
	}
	a := random(1009, 40, 40)
	for name, compress := range compressors {
		for _, format := range writable {
			data := compress(written(a, format))
			if got := read(pipe(data), a.Field()); got.err != nil || !got.matrix.Equal(a) {
				t.Errorf("%v in %s: got %v", format, name, got)
			}
			flipped := bytes.Clone(data)
			flipped[len(data)-2] ^= 1
			for _, damaged := range [][]byte{flipped, data[:len(data)-1], data[:len(data)/2]} {
				if got := read(bytes.NewReader(damaged), a.Field()); !strings.Contains(got.String(), name+" data is damaged or cut off") {
					t.Errorf("%v in damaged %s: got %v", format, name, got)
				}
			}
		}
	}
}

func TestContainers(t *testing.T) {
	checkSamples(t, []sample{
		{text: string(gzipped([]byte("1 2 3\n"))) + string(gzipped([]byte("4 5 6\n"))), want: plain},
		{text: string(gzipped(gzipped([]byte("\xff\xfe7\x00")))), want: "[7]"},
		{text: "PK\x03\x04", want: "found a zip archive"},
		{text: "\xfd7zXZ\x00", want: "found xz data"},
	})
}

// A format with an end of its own is never mistaken for a smaller matrix.
func TestCutOffFilesAreRefused(t *testing.T) {
	a := random(7, 3, 4)
	for _, format := range []matio.Format{matio.MTX, matio.SMS, matio.NPY, matio.Brackets} {
		data := written(a, format)
		for size := len("3 4 M"); size < len(data)-1; size++ {
			if got := read(bytes.NewReader(data[:size]), a.Field()); got.err == nil {
				t.Errorf("%q: got %v", data[:size], got)
			}
		}
	}
}

func TestFailureOfTheInputIsReported(t *testing.T) {
	broken := errors.New("broken")
	for _, format := range writable {
		data := written(random(7, 200, 200), format)
		for _, size := range []int{0, 300, len(data) / 2, len(data)} {
			input := io.MultiReader(bytes.NewReader(data[:size]), iotest.ErrReader(broken))
			if got := read(input, gf(7)); !errors.Is(got.err, broken) {
				t.Errorf("%v, failing after %d bytes: got %v", format, size, got)
			}
		}
	}
}

func TestErrorsNameTheFileAndTheLine(t *testing.T) {
	skipIfShort(t)
	text := strings.Repeat("1 2 3 4\r\n", 100_000) + "1 2 x 4\r\n"
	got := read(strings.NewReader(text), gf(7), matio.WithName("a\nb"))
	if located, ok := errors.AsType[*matio.ReadError](got.err); !ok || located.Line != 100_001 ||
		!strings.HasPrefix(got.String(), `"a\nb": line 100001: found "x"`) {
		t.Errorf("got %v", got)
	}
	path := filepath.Join(t.TempDir(), "absent")
	if _, err := matio.ReadFile(path, gf(7)); !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), "absent") != 1 {
		t.Errorf("got %v", err)
	}
}

func TestCancellingEndsAWaitOnASilentPipe(t *testing.T) {
	input, output := io.Pipe()
	defer func() { _ = output.Close() }()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_, _ = output.Write([]byte("1 2 3\n"))
		cancel()
	}()
	if got := read(input, gf(7), matio.WithContext(ctx)); !errors.Is(got.err, context.Canceled) {
		t.Errorf("got %v", got)
	}
}

func TestProgressRisesToTheTotal(t *testing.T) {
	var last, total int64
	progress := matio.WithProgress(func(done, of int64) {
		if done < last {
			t.Errorf("%d after %d", done, last)
		}
		last, total = done, of
	})
	data := written(random(1009, 300, 300), matio.Rows, progress)
	if last != 300*300 || total != last {
		t.Errorf("writing ended at %d of %d", last, total)
	}
	last = 0
	must(matio.Read(bytes.NewReader(data), gf(1009), progress))
	if last != int64(len(data)) || total != last {
		t.Errorf("reading %d bytes ended at %d of %d", len(data), last, total)
	}
}
