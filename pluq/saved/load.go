package saved

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// Load reads the factors in the folder dir, as a *[pluq.PLUQ], *[pluq.LEU] and
// so on. It refuses a folder with [ErrDamaged] or [ErrNewer]. It checks sums and
// sizes, and leaves the mathematics to [pluq.Verify] and [pluq.FromFactors].
func Load(ctx context.Context, dir string, options ...Option) (pluq.Factors, error) {
	info, checksums, err := readManifest(dir)
	if err != nil {
		return nil, err
	}
	l := loader{newSettings(ctx, options), dir, info}
	factors, err := info.Form.empty()
	if err != nil {
		return nil, err
	}
	check := l.checksums && checksums != nil
	if check && checksums[infoKey] != info.checksum() {
		return nil, damaged(dir, changed(manifestName))
	}
	for _, slot := range info.slots(factors) {
		name, err := l.find(slot)
		if err == nil && check {
			err = l.compare(ctx, name, checksums[name])
		}
		if err == nil {
			err = l.read(name, slot)
		}
		if err != nil {
			return nil, l.blame(ctx, err)
		}
	}
	return factors, nil
}

type loader struct {
	settings
	dir  string
	info Info
}

// blame calls the folder damaged unless the fault lies with the run.
func (l loader) blame(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	_, tooLarge := errors.AsType[*matio.MemoryError](err)
	_, unreadable := errors.AsType[*fs.PathError](err)
	if tooLarge || unreadable {
		return err
	}
	return damaged(l.dir, err)
}

// find returns the name of a factor's file.
func (l loader) find(s slot) (string, error) {
	names := []string{s.letter + ".mtx"}
	if s.dense != nil {
		names = append(names, s.letter+".npy")
	}
	names = slices.DeleteFunc(names, func(name string) bool {
		_, err := os.Stat(filepath.Join(l.dir, name))
		return errors.Is(err, fs.ErrNotExist)
	})
	switch len(names) {
	case 0:
		return "", fmt.Errorf("the file of factor %s is missing", s.letter)
	case 1:
		return names[0], nil
	}
	return "", fmt.Errorf("both %s and %s claim to be %s", names[0], names[1], s.letter)
}

func (l loader) compare(ctx context.Context, name, checksum string) error {
	const betweenChecks = 64 << 20
	hash := sha256.New()
	err := l.withFile(name, func(file io.Reader) (err error) {
		for err == nil {
			_, err = io.CopyN(hash, file, betweenChecks)
			err = cmp.Or(err, ctx.Err())
		}
		return err
	})
	if !errors.Is(err, io.EOF) {
		return err
	}
	if fmt.Sprintf("%x", hash.Sum(nil)) != checksum {
		return changed(name)
	}
	return nil
}

func changed(name string) error {
	return fmt.Errorf("%s has changed since it was saved: its checksum differs", name)
}

func (l loader) read(name string, s slot) (err error) {
	options := append(slices.Clip(l.files), matio.WithName(name), matio.WithFormat(matio.FormatOfPath(name)))
	if s.dense != nil {
		if *s.dense, err = matio.ReadFile(filepath.Join(l.dir, name), l.info.Field, options...); err != nil {
			return err
		}
		return s.check(l.info.Rank)
	}
	return l.withFile(name, func(file io.Reader) error {
		sparse, err := matio.ReadSparse(file, l.info.Field, options...)
		if err != nil {
			return err
		}
		if err := s.loadOnes(sparse, l.info.Rank); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		return nil
	})
}

func (l loader) withFile(name string, use func(io.Reader) error) error {
	file, err := os.Open(filepath.Join(l.dir, name))
	if err != nil {
		return err
	}
	return cmp.Or(use(file), file.Close())
}
