package formats

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/npy"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/number"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// An archive is an .npz file: a zip of .npy arrays.
type archive struct {
	*parse.Reading
	members  map[string]*zip.File // by their names without .npy
	unpacked uint64
	opened   []io.Closer
}

const notNPZ = "found a zip archive %s, expected the .npz of one matrix: extract it, or save it as CSV"

// ReadNPZ reads SciPy's sparse archive, or NumPy's of one array.
func ReadNPZ(r *parse.Reading) error {
	a, err := openArchive(r)
	if err != nil {
		return err
	}
	defer func() {
		for _, member := range a.opened {
			_ = member.Close()
		}
	}()
	if a.members["format"] != nil && a.members["shape"] != nil {
		return a.sparse()
	}
	names := slices.Sorted(maps.Keys(a.members))
	if len(names) != 1 {
		return fmt.Errorf("found the %d arrays %s, expected one: save the matrix to a file of its own", len(names), parse.Quote(strings.Join(names, ", ")))
	}
	if err := a.Afford(parse.Shape{}, false, a.unpacked); err != nil {
		return err
	}
	input, err := a.open(names[0])
	if err != nil {
		return err
	}
	return readArray(r, input)
}

func openArchive(r *parse.Reading) (*archive, error) {
	file, err := wholeInput(r)
	if err != nil {
		return nil, err
	}
	contents, err := zip.NewReader(file, file.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		if magic := make([]byte, 2); !readsAt(file, magic) || string(magic) != "PK" {
			return nil, errors.New("found no zip archive, expected an .npz file")
		}
		return nil, fmt.Errorf(notNPZ, "that is damaged or cut off")
	}
	a := &archive{Reading: r, members: map[string]*zip.File{}}
	for _, member := range contents.File {
		name, isArray := strings.CutSuffix(member.Name, ".npy")
		if !isArray || a.members[name] != nil {
			return nil, fmt.Errorf(notNPZ, "that holds "+parse.Quote(member.Name))
		}
		a.members[name], a.unpacked = member, min(a.unpacked+min(member.UncompressedSize64, math.MaxInt64), math.MaxInt64)
	}
	return a, nil
}

func readsAt(file io.ReaderAt, p []byte) bool {
	_, err := file.ReadAt(p, 0)
	return err == nil
}

// wholeInput returns the input for reading at any offset, since a zip lists its contents last.
func wholeInput(r *parse.Reading) (*io.SectionReader, error) {
	input, err := r.Bytes()
	if file := r.Source.File(); err != nil || file != nil {
		return file, err
	}
	var kept bytes.Buffer
	for size := int64(1 << 12); ; size *= 2 {
		if _, err := io.CopyN(&kept, input, size); errors.Is(err, io.EOF) {
			return io.NewSectionReader(bytes.NewReader(kept.Bytes()), 0, int64(kept.Len())), nil
		} else if err != nil {
			return nil, err
		}
		if err := r.Afford(parse.Shape{}, false, 4*uint64(kept.Len())); err != nil {
			return nil, err
		}
	}
}

func (a *archive) open(name string) (io.Reader, error) {
	if a.members[name] == nil {
		return nil, fmt.Errorf("found no array %q, expected it in SciPy's sparse archive", name)
	}
	input, err := a.members[name].Open()
	if err != nil {
		return nil, damagedMember(name, err)
	}
	a.opened = append(a.opened, input)
	return &member{a, name, input}, nil
}

// A member names itself in its errors, and stops when the reading is cancelled.
type member struct {
	archive *archive
	name    string
	input   io.Reader
}

func (m *member) Read(p []byte) (int, error) {
	if err := m.archive.Source.Err(); err != nil {
		return 0, err
	}
	n, err := m.input.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = damagedMember(m.name, err)
	}
	return n, err
}

// damagedMember does not wrap err, which could then pass for a clean end.
func damagedMember(name string, err error) error {
	return fmt.Errorf("the array %s in the archive is damaged or cut off (%s)", parse.Quote(name), err.Error())
}

// A vector hands out the elements of a one-dimensional array singly.
type vector struct {
	elements
	run []uint64
}

// indexRing keeps indices exact, and makes a negative one too large.
var indexRing = number.Ring{}

func (a *archive) vector(name string, ring number.Ring) (*vector, error) {
	input, err := a.open(name)
	if err != nil {
		return nil, err
	}
	header, err := npy.ReadHeader(input)
	if err != nil {
		return nil, err
	}
	if len(header.Shape) != 1 || header.Shape[0] > math.MaxInt64 {
		return nil, fmt.Errorf("found %d dimensions in the array %q, expected 1", len(header.Shape), name)
	}
	return &vector{elements: elements{input: input, kind: header.Type, ring: ring, count: int64(header.Shape[0]), of: "the array " + name,
		place: func(k int64) string { return fmt.Sprintf("%s[%d]", name, k) }}}, nil
}

func (v *vector) next() (value uint64, err error) {
	if len(v.run) == 0 {
		if v.done == v.count {
			return 0, fmt.Errorf("found %s in %s, expected more", parse.Plural(v.count, "element", "elements"), v.of)
		}
		if v.run, err = v.elements.run(); err != nil {
			return 0, err
		}
	}
	value, v.run = v.run[0], v.run[1:]
	return value, nil
}

// index returns the next element, which must be at least low and below limit.
func (v *vector) index(low, limit int64) (int64, error) {
	value, err := v.next()
	if err == nil && (value < uint64(low) || value >= uint64(limit)) {
		err = fmt.Errorf("found %s out of range, expected a number from %d to %d", v.place(v.done-int64(len(v.run))-1), low, limit-1)
	}
	return int64(value), err
}
