package main

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"path"
	"time"
)

// timestamp is the date of every member, so that an archive depends only on its content.
var timestamp = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

// A member is a file in an archive.
type member struct {
	name    string
	mode    fs.FileMode
	content []byte
}

// readManual returns the README, the docs, and the licence if there is one.
func readManual(repository fs.FS) ([]member, error) {
	if _, err := fs.Stat(repository, "cmd/pluqpar"); err != nil {
		return nil, errors.New("run this at the top of the repository")
	}
	var members []member
	add := func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(repository, name)
		members = append(members, member{name, 0o644, content})
		return err
	}
	for _, pattern := range []string{"README*", "LICEN[CS]E*", "docs"} {
		names, _ := fs.Glob(repository, pattern) // only a malformed pattern fails
		for _, name := range names {
			if err := fs.WalkDir(repository, name, add); err != nil {
				return nil, err
			}
		}
	}
	return members, nil
}

// packTarGz writes the members inside the folder top.
func packTarGz(out io.Writer, top string, members []member) error {
	compressed := gzip.NewWriter(out)
	archive := tar.NewWriter(compressed)
	for _, m := range members {
		header := tar.Header{Name: path.Join(top, m.name), Mode: int64(m.mode), Size: int64(len(m.content)), ModTime: timestamp}
		if err := archive.WriteHeader(&header); err != nil {
			return err
		}
		if _, err := archive.Write(m.content); err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), compressed.Close())
}

// packZip writes the members inside the folder top.
func packZip(out io.Writer, top string, members []member) error {
	archive := zip.NewWriter(out)
	for _, m := range members {
		header := zip.FileHeader{Name: path.Join(top, m.name), Method: zip.Deflate, Modified: timestamp}
		header.SetMode(m.mode)
		file, err := archive.CreateHeader(&header)
		if err == nil {
			_, err = file.Write(m.content)
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}
