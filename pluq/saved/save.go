package saved

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"

	"github.com/pluqpar/pluqpar/internal/atomicfile"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

var factorName = regexp.MustCompile(`^[PLUQECF]\.(mtx|npy)$`)

// Save writes the factors to the folder dir, all or nothing. If dir exists it
// must be empty or a saved decomposition with nothing else in it, which is
// replaced. A *[pluq.Decomposition] is saved in PLUQ form.
func Save(ctx context.Context, dir string, factors pluq.Factors, options ...Option) error {
	s := newSettings(ctx, options)
	if s.format != matio.MTX && s.format != matio.NPY {
		return fmt.Errorf("factors are saved as mtx or npy, not as %v", s.format)
	}
	if d, ok := factors.(*pluq.Decomposition); ok {
		factors = d.PLUQ()
	}
	info, err := describe(factors)
	if err != nil {
		return err
	}
	slots := info.slots(factors)
	for _, slot := range slots {
		if err := slot.check(info.Rank); err != nil {
			return err
		}
	}
	return atomicfile.WriteDir(dir, replaceable(dir), func(dir string) error {
		m := newManifest(info)
		for _, slot := range slots {
			name, write := slot.letter+".mtx", func(w io.Writer) error { return writeOnes(w, info.Field, slot.ones()) }
			if slot.dense != nil {
				name = slot.letter + "." + s.format.String()
				write = func(w io.Writer) error { return matio.Write(w, *slot.dense, s.format, s.files...) }
			}
			if m.Checksums[name], err = create(filepath.Join(dir, name), write); err != nil {
				return err
			}
		}
		_, err := create(filepath.Join(dir, manifestName), func(w io.Writer) error {
			encoder := json.NewEncoder(w)
			encoder.SetIndent("", "  ")
			return encoder.Encode(m)
		})
		return cmp.Or(err, ctx.Err())
	})
}

// CheckDir reports what would stop [Save] from writing to dir, so that a long
// elimination need not run first. It changes nothing.
func CheckDir(dir string) error { return atomicfile.CheckDir(dir, replaceable(dir)) }

// replaceable spares a user's own L.mtx in a folder that has no manifest.
func replaceable(dir string) func(name string) bool {
	_, err := os.Lstat(filepath.Join(dir, manifestName))
	return func(name string) bool { return err == nil && (name == manifestName || factorName.MatchString(name)) }
}

func create(path string, write func(io.Writer) error) (checksum string, _ error) {
	file, err := os.Create(path)
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	if err = write(io.MultiWriter(file, hash)); err == nil {
		if err = file.Sync(); errors.Is(err, errors.ErrUnsupported) {
			err = nil
		}
	}
	return fmt.Sprintf("%x", hash.Sum(nil)), cmp.Or(err, file.Close())
}
