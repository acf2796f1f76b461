package matio

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pluqpar/pluqpar/internal/compressed"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/emit"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/formats"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/npy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/source"
)

// Format is a way of saving a matrix.
type Format int

// The formats. All can be read; [Format.Writable] says which can be written.
const (
	Auto       Format = iota // reading: by content; writing: by extension, else Rows
	Rows                     // one row a line
	CSV                      // Rows, written with commas
	MTX                      // Matrix Market, written in array form
	SMS                      // the triples of LinBox and SpaSM, and LinBox's S and D forms
	NPY                      // a NumPy array
	Brackets                 // JSON, and what computer algebra systems print
	Dense                    // the two sizes, then every entry by rows
	Alist                    // MacKay's lists of parity checks
	Coordinate               // MTX, written in coordinate form
	Triples                  // "i j value" a line, with no header
	Digits                   // a row a line, as one run of digits
	MeatAxe                  // the MeatAxe's text format
	Octave                   // what Octave's save writes
	NPZ                      // SciPy's sparse archive, or NumPy's of one array
)

// A codec is all that is known of a format. Each has its file in internal/formats.
type codec struct {
	name       string
	extensions string
	readAs     Format // for a format that differs from another only when written
	magic      string
	detect     func(*parse.Reading, parse.Line) (parse.Sign, error) // bare numbers are told apart by formats.Guess
	read       func(*parse.Reading) error
	write      func(io.Writer, *emit.Matrix) error
	sparse     bool
}

var codecs = [...]codec{
	Auto:       {name: "auto", write: formats.WriteRows},
	Rows:       {name: parse.Rows, detect: formats.DetectRows, read: formats.ReadRows, write: formats.WriteRows},
	CSV:        {name: "csv", extensions: ".csv", readAs: Rows, write: formats.WriteCSV},
	MTX:        {name: formats.MTX, extensions: ".mtx .mm", detect: formats.DetectMTX, read: formats.ReadMTX, write: formats.WriteMTX},
	SMS:        {name: formats.SMS, extensions: ".sms", detect: formats.DetectSMS, read: formats.ReadSMS, write: formats.WriteSMS, sparse: true},
	NPY:        {name: "npy", extensions: ".npy", magic: npy.Magic, read: formats.ReadNPY, write: formats.WriteNPY},
	Brackets:   {name: "brackets", extensions: ".json .brackets", detect: formats.DetectBrackets, read: formats.ReadBrackets, write: formats.WriteBrackets},
	Dense:      {name: formats.Dense, read: formats.ReadDense},
	Alist:      {name: formats.Alist, extensions: ".alist", read: formats.ReadAlist, sparse: true},
	Coordinate: {name: "coordinate", readAs: MTX, write: formats.WriteCoordinates, sparse: true},
	Triples:    {name: formats.Triples, detect: formats.DetectTriples, read: formats.ReadTriples, sparse: true},
	Digits:     {name: formats.Digits, read: formats.ReadDigits},
	MeatAxe:    {name: formats.MeatAxe, detect: formats.DetectMeatAxe, read: formats.ReadMeatAxe},
	Octave:     {name: formats.Octave, detect: formats.DetectOctave, read: formats.ReadOctave},
	NPZ:        {name: "npz", extensions: ".npz", magic: source.ZipMagic, read: formats.ReadNPZ, write: formats.WriteNPZ, sparse: true},
}

// String returns the name in lower case, such as "mtx".
func (f Format) String() string {
	if !f.valid() {
		return fmt.Sprintf("Format(%d)", int(f))
	}
	return codecs[f].name
}

func (f Format) valid() bool { return f >= Auto && int(f) < len(codecs) }

// Writable reports whether [Write] accepts the format.
func (f Format) Writable() bool { return f.valid() && codecs[f].write != nil }

// Sparse reports whether a file of this format lists only the nonzero entries.
func (f Format) Sparse() bool { return f.valid() && codecs[f].sparse }

// Binary reports whether a file of this format is not text.
func (f Format) Binary() bool { return f.valid() && codecs[f].magic != "" }

// Formats lists every format but Auto.
func Formats() (all []Format) {
	for f := Rows; f.valid(); f++ {
		all = append(all, f)
	}
	return all
}

// FormatOfPath returns the format that the extension of path stands for, and
// Rows if it stands for none. A final .gz, .zst or .bz2 is passed over.
func FormatOfPath(path string) Format {
	extension := strings.ToLower(filepath.Ext(compressed.TrimExtension(path)))
	for f, c := range codecs {
		if slices.Contains(strings.Fields(c.extensions), extension) {
			return Format(f)
		}
	}
	return Rows
}

func formatNamed(name string) Format {
	return Format(slices.IndexFunc(codecs[:], func(c codec) bool { return c.name == name }))
}

// candidates lists the formats that announce themselves.
func candidates() (all []parse.Candidate) {
	for _, c := range codecs {
		if c.magic != "" || c.detect != nil {
			all = append(all, parse.Candidate{Name: c.name, Magic: c.magic, Detect: c.detect})
		}
	}
	return all
}
