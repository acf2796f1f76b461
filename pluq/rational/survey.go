package rational

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

// Rank returns the rank of a.
func Rank(ctx context.Context, a *Matrix, options ...Option) (int, error) {
	return run(ctx, options, func(ctx context.Context, j *job) (int, error) {
		best, err := j.surveyRational(ctx, a, rankQuestion)
		return best.rank, err
	}, a)
}

// RankProfileMatrix returns the pivots of a, which give the rank and both rank
// profiles of every leading block.
func RankProfileMatrix(ctx context.Context, a *Matrix, options ...Option) (pluq.RankProfileMatrix, error) {
	return run(ctx, options, func(ctx context.Context, j *job) (pluq.RankProfileMatrix, error) {
		best, err := j.surveyRational(ctx, a, pivotsQuestion)
		return best.pivots, err
	}, a)
}

// An image is what a matrix shows modulo one prime.
type image struct {
	rank    int
	pivots  pluq.RankProfileMatrix // unless a sparse matrix was asked only its rank
	factors *pluq.Decomposition    // of a square matrix of full rank, if they can start a lifting
}

// A question orders the images so that no prime gives a better one than Q does.
type question int

const (
	rankQuestion    question = iota
	columnsQuestion          // the column rank profile
	pivotsQuestion
)

// key lists what the question asks besides the rank.
func (q question) key(m image) (key []int) {
	switch q {
	case columnsQuestion:
		return m.pivots.ColumnProfile()
	case pivotsQuestion:
		for _, pivot := range m.pivots.Pivots {
			key = append(key, pivot.Row, pivot.Col)
		}
	}
	return key
}

func (q question) better(x, y image) bool {
	return cmp.Or(compareKeys(q.key(x), q.key(y)), y.rank-x.rank) < 0
}

// compareKeys puts the better key first: it is less where they first differ, or else longer.
func compareKeys(x, y []int) int {
	common := min(len(x), len(y))
	return cmp.Or(slices.Compare(x[:common], y[:common]), len(y)-len(x))
}

// unbeatable reports whether no matrix of a's shape has a better image.
func (q question) unbeatable(m image, a *integers) bool {
	key := q.key(m)
	leading := len(key) == 0 || slices.IsSorted(key) && key[len(key)-1] == m.rank-1
	return leading && m.rank == min(a.rows(), a.cols)
}

func (j *job) surveyRational(ctx context.Context, a *Matrix, q question) (image, error) {
	cleared, _, err := j.clearRows(ctx, &a.g)
	if err != nil {
		return image{}, err
	}
	s, err := j.squeeze(cleared)
	if err != nil {
		return image{}, err
	}
	j.stage(1)
	best, err := j.survey(ctx, s.integers, q)
	best.pivots.Rows, best.pivots.Cols = a.Rows(), a.Cols()
	for k, pivot := range best.pivots.Pivots {
		best.pivots.Pivots[k] = pluq.Pivot{Row: origin(s.rowAt, pivot.Row), Col: origin(s.colAt, pivot.Col)}
	}
	return best, err
}

// survey returns the best image over enough primes. A prime gives a worse one
// than Q only if it divides a certain nonzero integer: a minor, or for the pivots
// a product of minors. So the answer is proved once the primes' product is larger
// than that, and is wrong with chance below 2⁻⁶⁵ much sooner.
func (j *job) survey(ctx context.Context, a *integers, q question) (best image, err error) {
	const certainty, cheapProof = 65, 30e6 // nanoseconds
	if !a.sparse {
		if best, err = j.firstImage(ctx, a); err != nil || q.unbeatable(best, a) {
			return best, err
		}
	}
	if err := j.hold(32 * (float64(a.rows()) + float64(a.cols))); err != nil {
		return best, err
	}
	bits := minorBits(a)
	if q == pivotsQuestion {
		bits *= float64(min(a.rows(), a.cols))
	}
	w := j.cheapest(a, bits, certainty)
	count := w.covering(bits)
	if count*w.duration(a) > cheapProof {
		count = min(count, j.witnesses(w, bits, certainty))
	}
	for done, covered := 0, 0.0; covered <= bits && (float64(done) < count || count == w.covering(bits)); {
		fields, err := j.drawMany(w, max(1, min(j.workers, int(count)-done)))
		if err != nil {
			return best, err
		}
		images, err := j.imagesOf(ctx, a, fields, q)
		if err != nil {
			return best, err
		}
		for k, m := range images {
			if !q.better(best, m) {
				best = m
			}
			covered += math.Log2(float64(fields[k].Modulus()))
		}
		if q.unbeatable(best, a) {
			break
		}
		done += len(fields)
		j.reach(float64(done) / count)
	}
	return best, nil
}

// firstImage is the cheapest, and most often the only one. It holds the room of the factors that it keeps.
func (j *job) firstImage(ctx context.Context, a *integers) (image, error) {
	field, err := j.draw(narrow)
	if err == nil {
		err = j.hold(denseBytes(a, narrow.bits))
	}
	if err != nil {
		return image{}, err
	}
	d, err := j.decompose(ctx, a, field)
	if err != nil {
		return image{}, err
	}
	m := image{rank: d.Rank(), pivots: d.RankProfileMatrix()}
	if m.rank == a.rows() && m.rank == a.cols {
		m.factors = d
	} else {
		j.release(denseBytes(a, narrow.bits))
	}
	return m, nil
}

func (j *job) imagesOf(ctx context.Context, a *integers, fields []tiles.Field, q question) ([]image, error) {
	if a.sparse {
		return j.sparseImages(ctx, a, fields, q)
	}
	bytes := denseBytes(a, fields[0].Bits())
	return eachPrime(ctx, j, fields, bytes, func(ctx context.Context, field tiles.Field) (image, error) {
		d, err := j.decompose(ctx, a, field)
		if err != nil {
			return image{}, err
		}
		return image{rank: d.Rank(), pivots: d.RankProfileMatrix()}, nil
	})
}
