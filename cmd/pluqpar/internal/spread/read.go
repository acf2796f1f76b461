package spread

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// Read makes a FILE argument the job's matrix. Each process reads its own rows of
// a .npy file that all can see, and the first deals out any other input. The
// position is that of a second entry, where the file may have only one.
func (j *Job) Read(ctx context.Context, path string) (repeat *[2]int, err error) {
	shared, err := j.allSeeArray(ctx, path)
	if err != nil {
		return nil, err
	}
	a, o := j.app, order{Step: takeDealt}
	if shared {
		o = order{Step: readOwn, Path: path, Modulus: a.Flags.Field.Modulus()}
	}
	s, warned := &store{part: &j.part}, len(a.Warnings)
	replies, err := j.lead(ctx, o, func() (reply, error) {
		err := a.Read(ctx, path, func(file io.Reader, options []matio.Option) error {
			if shared {
				return matio.Scan(file, a.Flags.Field, s, append(options, matio.WithRows(s.owns))...)
			}
			d := &dealer{store: s, ctx: ctx}
			if err := matio.Scan(file, a.Flags.Field, d, options...); err != nil {
				return err
			}
			return d.tellAll(nil)
		})
		return reply{Repeat: s.repeat}, err
	})
	for _, r := range replies {
		if len(r.Warnings) > 0 && len(a.Warnings) == warned { // each has seen the same kind of thing
			a.Warnf("%s", r.Warnings[0])
		}
		if repeat == nil {
			repeat = r.Repeat
		}
	}
	return repeat, err
}

func (j *Job) allSeeArray(ctx context.Context, path string) (bool, error) {
	flags, mark := j.app.Flags, markOfArray(path)
	if mark == "" || flags.Field == (tiles.Field{}) || flags.From != matio.Auto && flags.From != matio.NPY {
		return false, nil
	}
	replies, err := j.all(ctx, order{Step: look, Path: path})
	blind := slices.IndexFunc(replies, func(r reply) bool { return r.Mark != mark })
	if blind >= 0 {
		j.app.Notef("process %d does not see the same %s, so the first reads it for all", blind, path)
	}
	return blind < 0, err
}

// markOfArray tells an uncompressed .npy file from others at the same path on
// other hosts, by its size, its time and its start. Anything else has no mark.
func markOfArray(path string) string {
	stat, err := os.Stat(path)
	if path == "-" || err != nil || !stat.Mode().IsRegular() {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }()
	start, err := io.ReadAll(io.LimitReader(file, 64<<10))
	if err != nil || !bytes.HasPrefix(start, []byte("\x93NUMPY")) {
		return ""
	}
	return fmt.Sprintf("%d %d %x", stat.Size(), stat.ModTime().UnixNano(), sha256.Sum256(start))
}

func (p *part) readOwnAsFollower(ctx context.Context, o order) (warnings []string, err error) {
	field, err := tiles.NewField(o.Modulus)
	if err != nil {
		return nil, err
	}
	file, err := os.Open(o.Path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	s := &store{part: p}
	err = matio.Scan(file, field, s, matio.WithContext(ctx), matio.WithName(o.Path), matio.WithRows(s.owns),
		matio.WithWarnings(func(warning string) { warnings = append(warnings, warning) }))
	return warnings, err
}
