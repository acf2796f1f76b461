package dense

import "github.com/pluqpar/pluqpar/tiles"

// A columnFiller stores a stream of entries by columns. It gathers a band of
// them first, since a store to each row in turn would miss the cache every time.
type columnFiller struct {
	a     *tiles.Matrix
	i, j  int      // where the band starts
	band  []uint64 // by columns
	piece []uint64 // one row of the band
}

func newColumnFiller(a *tiles.Matrix) *columnFiller {
	const widest, mostEntries = 64, 1 << 20
	width := min(widest, a.Cols(), mostEntries/max(a.Rows(), 1))
	return &columnFiller{a: a, band: make([]uint64, 0, width*a.Rows()), piece: make([]uint64, width)}
}

func (f *columnFiller) put(values []uint64) {
	if len(f.piece) == 0 {
		f.putSingly(values)
		return
	}
	rows := f.a.Rows()
	for len(values) > 0 {
		piece := f.piece[:min(len(f.piece), f.a.Cols()-f.j)]
		n := min(len(values), len(piece)*rows-len(f.band))
		if f.band, values = append(f.band, values[:n]...), values[n:]; len(f.band) < len(piece)*rows {
			return
		}
		for i := range rows {
			for k := range piece {
				piece[k] = f.band[k*rows+i]
			}
			f.a.WriteRow(i, f.j, piece)
		}
		f.j, f.band = f.j+len(piece), f.band[:0]
	}
}

// putSingly serves columns too long for a band.
func (f *columnFiller) putSingly(values []uint64) {
	for _, value := range values {
		f.a.Set(f.i, f.j, value)
		if f.i++; f.i == f.a.Rows() {
			f.i, f.j = 0, f.j+1
		}
	}
}
