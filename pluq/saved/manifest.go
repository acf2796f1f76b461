package saved

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"github.com/pluqpar/pluqpar/tiles"
)

const (
	version      = 1
	manifestName = "decomposition.json"
	infoKey      = "info" // of the checksum that covers the manifest's own values
)

// manifest is decomposition.json.
type manifest struct {
	Version int    `json:"version"`
	Form    Form   `json:"form"`
	Modulus string `json:"modulus"`
	Rows    int    `json:"rows"`
	Cols    int    `json:"cols"`
	Rank    int    `json:"rank"`

	// Checksums, by file name, are optional: other programs may write folders too.
	Checksums map[string]string `json:"sha256,omitempty"`
}

func newManifest(info Info) manifest {
	modulus := strconv.FormatUint(info.Field.Modulus(), 10)
	return manifest{version, info.Form, modulus, info.Rows, info.Cols, info.Rank, map[string]string{infoKey: info.checksum()}}
}

func (info Info) checksum() string {
	text := fmt.Appendf(nil, "%s %d %d %d %d", info.Form, info.Field.Modulus(), info.Rows, info.Cols, info.Rank)
	return fmt.Sprintf("%x", sha256.Sum256(text))
}

// Stat returns what the folder's decomposition.json says, and reads no factor.
func Stat(dir string) (Info, error) {
	info, _, err := readManifest(dir)
	return info, err
}

func readManifest(dir string) (_ Info, checksums map[string]string, _ error) {
	text, err := readManifestText(dir)
	if err != nil {
		return Info{}, nil, err
	}
	// A later version may give the other keys other types.
	var opening struct{ Version int }
	if json.Unmarshal(text, &opening) == nil && opening.Version > version {
		return Info{}, nil, fmt.Errorf("%s: %w: it has version %d, and this release reads up to version %d",
			dir, ErrNewer, opening.Version, version)
	}
	m := manifest{Rows: -1, Cols: -1, Rank: -1} // so that a missing key is no zero
	var info Info
	if err = json.Unmarshal(text, &m); err == nil {
		info, err = m.info()
	}
	if err != nil {
		// Not wrapped: a modulus that is not prime is here no fault of the caller's.
		return Info{}, nil, damaged(dir, errors.New(manifestName+": "+err.Error()))
	}
	return info, m.Checksums, nil
}

func readManifestText(dir string) ([]byte, error) {
	const longest = 1 << 20
	if stat, err := os.Stat(dir); err != nil {
		return nil, err
	} else if !stat.IsDir() {
		return nil, fmt.Errorf("%s is a file, and a saved decomposition is a folder", dir)
	}
	file, err := os.Open(filepath.Join(dir, manifestName))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is a folder with no %s, so it is no saved decomposition", dir, manifestName)
	} else if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return io.ReadAll(io.LimitReader(file, longest))
}

func (m manifest) info() (Info, error) {
	if m.Version < 1 {
		return Info{}, errors.New(`"version" is missing or below 1`)
	}
	if _, err := m.Form.empty(); err != nil {
		return Info{}, err
	}
	if min(m.Rows, m.Cols, m.Rank) < 0 || max(m.Rows, m.Cols) > tiles.MaxSide {
		return Info{}, fmt.Errorf(`"rows", "cols" and "rank" must each be a number from 0 to %d`, tiles.MaxSide)
	}
	p, err := strconv.ParseUint(m.Modulus, 10, 64)
	if err != nil {
		return Info{}, fmt.Errorf("the modulus %q is no number below 2^64", m.Modulus)
	}
	field, err := tiles.NewField(p)
	return Info{m.Form, field, m.Rows, m.Cols, m.Rank}, err
}
