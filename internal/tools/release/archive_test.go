package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"reflect"
	"testing"
	"testing/fstest"
)

var (
	packed   = []member{{"pluqpar", 0o755, []byte("code")}, {"docs/a.md", 0o644, []byte("text")}}
	unpacked = []member{{"top/pluqpar", 0o755, []byte("code")}, {"top/docs/a.md", 0o644, []byte("text")}}
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestArchivesReadBack(t *testing.T) {
	var tarball, zipped bytes.Buffer
	if packTarGz(&tarball, "top", packed) != nil || packZip(&zipped, "top", packed) != nil {
		t.Fatal("packing failed")
	}
	var fromTar, fromZip []member
	r := tar.NewReader(must(gzip.NewReader(&tarball)))
	for header, err := r.Next(); err == nil; header, err = r.Next() {
		fromTar = append(fromTar, member{header.Name, fs.FileMode(header.Mode), must(io.ReadAll(r))})
	}
	for _, file := range must(zip.NewReader(bytes.NewReader(zipped.Bytes()), int64(zipped.Len()))).File {
		fromZip = append(fromZip, member{file.Name, file.Mode(), must(io.ReadAll(must(file.Open())))})
	}
	if !reflect.DeepEqual(fromTar, unpacked) || !reflect.DeepEqual(fromZip, unpacked) {
		t.Errorf("tar holds %v and zip %v, want %v", fromTar, fromZip, unpacked)
	}
}

func TestReadManual(t *testing.T) {
	text := &fstest.MapFile{Data: []byte("text")}
	got := must(readManual(fstest.MapFS{"cmd/pluqpar/main.go": text, "README.md": text, "docs/images/a.svg": text}))
	if want := []member{{"README.md", 0o644, text.Data}, {"docs/images/a.svg", 0o644, text.Data}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if _, err := readManual(fstest.MapFS{"README.md": text}); err == nil {
		t.Error("a folder that is not the repository was accepted")
	}
}
