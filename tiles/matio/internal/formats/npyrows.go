package formats

import (
	"io"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// readWanted reads the rows that the caller wants, and seeks past the others.
// The file stands at the first element.
func (e *elements) readWanted(r *parse.Reading, file *io.SectionReader, s parse.Shape, byColumns bool) error {
	start, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return err
	}
	size := int64(e.kind.Size)
	if present := (file.Size() - start) / size; present < e.count {
		return e.cutOff(present)
	}
	if err := noteRest(r, io.NewSectionReader(file, start+e.count*size, file.Size())); err != nil {
		return err
	}
	if e.count == 0 {
		return nil
	}
	e.makeRoom()

	// A band of rows is one stretch of the file, or else one in each column.
	length, stretches, perRow := int64(s.Cols), 1, int64(s.Cols)
	if byColumns {
		length, stretches, perRow = int64(s.Rows), s.Cols, 1
	}
	bands := wantedBands(s.Rows, r.Wanted)
	for k := range int64(stretches) {
		for _, band := range bands {
			e.done, e.count = k*length+band[0]*perRow, k*length+band[1]*perRow
			if _, err := file.Seek(start+e.done*size, io.SeekStart); err != nil {
				return err
			}
			if err := e.putStretch(r, length, byColumns); err != nil {
				return err
			}
		}
	}
	e.warnIfRounded(r)
	return nil
}

// putStretch hands over the elements that are left, in lines of the given length.
func (e *elements) putStretch(r *parse.Reading, length int64, byColumns bool) error {
	for e.done < e.count {
		at := e.done
		values, err := e.run()
		for err == nil && len(values) > 0 {
			i, j, n := int(at/length), int(at%length), min(int64(len(values)), length-at%length)
			if byColumns {
				i, j = j, i
			}
			err = r.Sink.Put(i, j, values[:n])
			values, at = values[n:], at+n
		}
		if err != nil {
			return err
		}
		if err := r.Source.Err(); err != nil {
			return err
		}
	}
	return nil
}

// wantedBands returns the runs of wanted rows, each from its first to after its last.
func wantedBands(rows int, wanted func(row int) bool) (bands [][2]int64) {
	for i := range int64(rows) {
		switch last := len(bands) - 1; {
		case !wanted(int(i)):
		case last >= 0 && bands[last][1] == i:
			bands[last][1]++
		default:
			bands = append(bands, [2]int64{i, i + 1})
		}
	}
	return bands
}
