package matio

import (
	"fmt"
	"path/filepath"
	"strings"
)

// Format is a way of saving a matrix.
type Format int

// The formats. All can be read; Dense and Alist cannot be written.
const (
	Auto     Format = iota // reading: by content; writing: by extension, else Rows
	Rows                   // one row a line
	CSV                    // Rows, written with commas
	MTX                    // Matrix Market
	SMS                    // the triples of LinBox and SpaSM, and LinBox's S and D forms
	NPY                    // a NumPy array
	Brackets               // JSON, Python, NTL, PARI, Sage, Magma, FLINT and Maple
	Dense                  // the two sizes, then every entry by rows
	Alist                  // MacKay's lists of parity checks
)

var formatNames = []string{"auto", "rows", "csv", "mtx", "sms", "npy", "brackets", "dense", "alist"}

// String returns the name in lower case, such as "mtx".
func (f Format) String() string {
	if !f.valid() {
		return fmt.Sprintf("Format(%d)", int(f))
	}
	return formatNames[f]
}

func (f Format) valid() bool { return f >= Auto && f <= Alist }

// Writable reports whether [Write] accepts the format.
func (f Format) Writable() bool { return f >= Auto && f <= Brackets }

// Formats lists every format but Auto.
func Formats() []Format {
	return []Format{Rows, CSV, MTX, SMS, NPY, Brackets, Dense, Alist}
}

// FormatOfPath returns the format that the extension of path stands for, and
// Rows if it stands for none. A final .gz, .zst or .bz2 is passed over.
func FormatOfPath(path string) Format {
	path = strings.ToLower(path)
	switch extension := filepath.Ext(path); extension {
	case ".gz", ".zst", ".bz2":
		return FormatOfPath(strings.TrimSuffix(path, extension))
	case ".csv":
		return CSV
	case ".mtx", ".mm":
		return MTX
	case ".sms":
		return SMS
	case ".npy":
		return NPY
	case ".json", ".brackets":
		return Brackets
	case ".alist":
		return Alist
	}
	return Rows
}
