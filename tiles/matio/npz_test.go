package matio_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/tiles/matio"
)

// npzFile returns an archive of the given names and contents, in turn.
func npzFile(method uint16, members ...string) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for k := 0; k < len(members); k += 2 {
		must(must(archive.CreateHeader(&zip.FileHeader{Name: members[k], Method: method})).Write([]byte(members[k+1])))
	}
	must(0, archive.Close())
	return out.String()
}

func byteVector(data string) string {
	return npyFile("'|i1'", "False", fmt.Sprint(len(data), ","), data)
}

// scipyFile returns a 2 x 3 sparse archive.
func scipyFile(layout, outer, inner, data string) string {
	names := []string{"indptr.npy", "indices.npy"}
	if layout == "coo" {
		names = []string{"row.npy", "col.npy"}
	}
	return npzFile(zip.Store, names[0], byteVector(outer), names[1], byteVector(inner), "data.npy", byteVector(data),
		"format.npy", npyFile("'|S3'", "False", "", layout), "shape.npy", byteVector("\x02\x03"))
}

var npzSamples = []sample{
	{text: scipyFile("csr", "\x00\x01\x03", "\x02\x01\x00", "\x07\xff\x09"), want: "[0 0 7; 9 1008 0]"},
	{text: scipyFile("csc", "\x00\x01\x01\x03", "\x01\x00\x00", "\x09\x03\x04"), want: "[0 0 7; 9 0 0]"},
	{text: scipyFile("coo", "\x01\x00", "\x00\x02", "\x09\x07"), want: "[0 0 7; 9 0 0]"},
	{text: npzFile(zip.Deflate, "H.npy", npySamples[0].text), want: plain},
	{text: string(gzipped([]byte(npzFile(zip.Store, "H.npy", npySamples[0].text)))), want: plain},

	{text: scipyFile("bsr", "\x00", "", ""), want: `found SciPy's layout "bsr", expected csr, csc or coo`},
	{text: scipyFile("csr", "\x00\x01", "\x00", "\x01"), want: `found 2 elements in the array "indptr", expected 3`},
	{text: scipyFile("csr", "\x00\x01\x00", "\x00", "\x01"), want: "found indptr[2] out of range, expected a number from 1 to 1"},
	{text: scipyFile("csr", "\x00\x00\x00", "\x00", "\x01"), want: `found that "indptr" ends at 0, expected the 1 entries`},
	{text: scipyFile("csr", "\x00\x01\x01", "\x03", "\x01"), want: "found indices[0] out of range, expected a number from 0 to 2"},
	{text: scipyFile("coo", "\xff", "\x00", "\x01"), want: "found row[0] out of range"},
	{text: scipyFile("coo", "\x00", "\x00", ""), want: `found 1 elements in the array "col", expected 0`},
	{text: strings.Replace(scipyFile("coo", "\x00", "\x00", "\x77"), "\n\x77", "\n\x78", 1), want: `the array "data" in the archive is damaged`},
	{text: npzFile(zip.Store, "hx.npy", "", "hz.npy", ""), want: `found the 2 arrays "hx, hz", expected one`},
	{text: npzFile(zip.Store, "xl/workbook.xml", ""), want: `found a zip archive that holds "xl/workbook.xml"`},
	{text: npzFile(zip.Store, "H.npy", npySamples[0].text), from: matio.Rows, want: "found a zip archive"},
	{text: "1 2", from: matio.NPZ, want: "found no zip archive"},
}

func TestNPZ(t *testing.T) { checkSamples(t, npzSamples) }

func TestAnArchiveThatUnpacksPastTheLimitIsRefused(t *testing.T) {
	const size = 4 << 20
	bomb := npzFile(zip.Deflate, "a.npy", npyFile("'|u1'", "False", "1, 1", strings.Repeat("\x00", size)))
	var got outcome
	allocated := allocatedBy(func() { got = read(strings.NewReader(bomb), gf(2), matio.WithMaxMemory(size/2)) })
	if !tooLarge(got.err) || allocated > size/2 {
		t.Errorf("allocated %d bytes, and got %v", allocated, got)
	}
	if got := read(repeating("PK\x03\x04", "x"), gf(2), matio.WithMaxMemory(1<<18)); !tooLarge(got.err) {
		t.Errorf("an endless archive: got %v", got)
	}
}
