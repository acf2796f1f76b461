package matio_test

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/tiles/matio"
)

// npyFile returns a version 1.0 file.
func npyFile(descr, fortran, shape, data string) string {
	header := fmt.Sprintf("{'descr': %s, 'fortran_order': %s, 'shape': (%s), }\n", descr, fortran, shape)
	return string(binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(header)))) + header + data
}

func npyWithLongHeader(version byte) string {
	header := `{"shape":(1L,1L),"fortran_order":False,"descr":"|u1"}` + strings.Repeat(" ", 70_000)
	return string(binary.LittleEndian.AppendUint32([]byte{0x93, 'N', 'U', 'M', 'P', 'Y', version, 0}, uint32(len(header)))) + header + "\x07"
}

var npySamples = []sample{
	{text: npyFile("'|u1'", "False", "2, 3", "\x01\x02\x03\x04\x05\x06"), want: plain},
	{text: npyFile("'|i1'", "True", "2, 3", "\x01\x04\x02\x05\x03\x06"), want: plain},
	{text: npyFile("'|b1'", "False", "1, 2", "\x00\x01"), want: "[0 1]"},
	{text: npyFile("'<i2'", "False", "1, 2", "\xff\xff\x00\x01"), want: "[1008 256]"},
	{text: npyFile("'>i2'", "False", "1, 2", "\xff\xfe\x00\x01"), want: "[1007 1]"},
	{text: npyFile("'>i8'", "False", "1, 1", "\x80\x00\x00\x00\x00\x00\x00\x00"), p: 7, want: "[6]"},
	{text: npyFile("'>f2'", "False", "1, 2", "\x3c\x00\xc0\x00"), want: "[1 1007]"},
	{text: npyFile("'>f4'", "False", "1, 1", "\x7f\x00\x00\x00"), p: 7, want: "[2]", warning: "rounded"}, // 2¹²⁷
	{text: npyFile("'|u1'", "False", "2,", "\x01\x02"), want: "[1; 2]", note: "column"},
	{text: npyFile("'|u1'", "False", "1, 1", "\x01\x02"), want: "[1]", note: "ignored 1 byte"},
	{text: npyFile("'<i8'", "True", "0, 3", ""), want: "[0×3 over GF(1009)]"},

	{text: npyFile("'>f2'", "True", "2, 1", "\x3c\x00\x38\x00"), want: "found 0.5 at [1, 0], expected an integer value"},
	{text: npyFile("'>f4'", "False", "1, 1", "\x7f\xc0\x00\x00"), want: "found NaN at [0, 0]"},
	{text: npyFile("'|O'", "False", "1, 1", ""), want: "found an array of Python objects"},
	{text: npyFile("[('a', '<i4')]", "False", "1, 1", ""), want: "found an array of records"},
	{text: npyFile("'<c16'", "False", "1, 1", ""), want: `found the element type "<c16"`},
	{text: npyFile("'|u1'", "False", "1, 1, 1", "\x01"), want: "found an array of 3 dimensions"},
	{text: npyFile("'|u1'", "False", "2, 2", "\x01"), want: "found the end of the file, expected 4 entries for a 2 x 2 matrix, not 1"},
	{text: npyFile("'|u1'", "Maybe", "1, 1", "\x01"), want: "found the .npy header"},
	{text: "\x93NUMPY\x04\x00", want: "found .npy version 4.0"},
	{text: "\x93NUMPY\x01\x00\x40\x00{", want: "found the end of the file, expected a whole .npy header"},
	{text: "1 2", from: matio.NPY, want: `found "1 2", expected the opening of a .npy file`},
}

func TestNPY(t *testing.T) {
	checkSamples(t, npySamples)
	checkSamples(t, []sample{{text: npyWithLongHeader(2), want: "[7]"}, {text: npyWithLongHeader(3), want: "[7]"}})
}
