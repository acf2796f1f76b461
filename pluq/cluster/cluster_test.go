package cluster_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"go.uber.org/goleak"

	"github.com/pluqpar/pluqpar/internal/testhelp/oracle"
	"github.com/pluqpar/pluqpar/internal/testhelp/standin"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/pluq/cluster"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
)

var primes = []uint64{2, 2, 3, 251, 1009, 65521, 1<<31 - 1, 1<<61 - 1, 1<<64 - 59}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func share(g cluster.Group, whole *tiles.Matrix, height int) *cluster.Matrix {
	a := &cluster.Matrix{Field: whole.Field(), Rows: whole.Rows(), Cols: whole.Cols(), SlabHeight: height}
	for top, rows := range a.Own(g) {
		a.Slabs = append(a.Slabs, whole.View(top, 0, rows, a.Cols).Clone())
	}
	return a
}

// sample returns a matrix of any shape and rank, often with a run of zero rows.
func sample(ctx context.Context, random *rand.Rand, side int) *tiles.Matrix {
	field := must(tiles.NewField(primes[random.IntN(len(primes))]))
	m, n := random.IntN(side+1), random.IntN(side+1)
	if random.IntN(2) == 0 {
		n = m
	}
	if random.IntN(2) == 0 { // invertible if square, with its pivots anywhere
		a := must(tiles.NewMatrix(field, m, n))
		for i, j := range random.Perm(n)[:min(m, n)] {
			a.Set(i, j, 1+random.Uint64N(field.Modulus()-1))
		}
		lower := must(tiles.RandomLEU(ctx, field, m, m, m, random.Uint64()))
		for i := range m {
			lower.View(i, i, 1, m-i).Clear()
			lower.Set(i, i, 1)
		}
		return oracle.Product(lower, a)
	}
	a := must(tiles.RandomLEU(ctx, field, m, n, min(m, n, random.IntN(min(m, n)*3/2+1)), random.Uint64()))
	if top := random.IntN(m + 1); random.IntN(3) == 0 {
		a.View(top, 0, random.IntN(m-top+1), n).Clear()
	}
	return a
}

// agree compares every answer of one process with those of the decomposition d.
func agree(ctx context.Context, g cluster.Group, a, b *tiles.Matrix, d *pluq.Decomposition, height int, options []cluster.Option) error {
	same := func(got, want *tiles.Matrix) bool {
		return g.Index() == 0 && got != nil && got.Equal(want) || g.Index() > 0 && got == nil
	}
	e, err := cluster.Eliminate(ctx, g, share(g, a, height), options...)
	if err != nil {
		return err
	}
	if got := e.RankProfileMatrix(); !slices.Equal(got.Pivots, d.Pivots()) || got.Rows != a.Rows() || got.Cols != a.Cols() {
		return fmt.Errorf("the pivots are %v, want %v", got, d.Pivots())
	}
	if det, err := e.Determinant(); a.Rows() == a.Cols() && det != oracle.Determinant(a) || errors.Is(err, pluq.ErrShape) == (a.Rows() == a.Cols()) {
		return fmt.Errorf("the determinant is %d, %w", det, err)
	}
	if basis, err := e.NullSpace(ctx, options...); err != nil || !same(basis, must(d.NullSpace(ctx))) {
		return fmt.Errorf("the null space is %v, %w", basis, err)
	}
	if _, err := e.NullSpace(ctx); err == nil {
		return errors.New("rows that are used up gave an answer")
	}

	system := share(g, a, height)
	if err := system.Augment(ctx, g, b); err != nil {
		return err
	}
	if e, err = cluster.Eliminate(ctx, g, system, options...); err != nil {
		return err
	}
	x, err := e.Solve(ctx, options...)
	if want, wantErr := d.Solve(ctx, b); !reflect.DeepEqual(err, wantErr) || err == nil && !same(x, want) {
		return fmt.Errorf("the solution is %v, %w; want %v, %w", x, err, want, wantErr)
	}

	transpose := share(g, a, height)
	if err := transpose.Transpose(ctx, g); err != nil {
		return err
	}
	if !slices.EqualFunc(transpose.Slabs, share(g, a.Transpose(), transpose.SlabHeight).Slabs, (*tiles.Matrix).Equal) {
		return errors.New("the transpose is wrong")
	}
	return nil
}

func TestAnswersAreThoseOfOneProcess(t *testing.T) {
	pool := must(sched.NewPool(sched.WithWorkers(2), sched.WithPinning(sched.PinOff)))
	defer pool.Close()
	for seed := range uint64(700) {
		ctx, random := t.Context(), rand.New(rand.NewPCG(seed, 19))
		side, options := []int{3, 12, 12, 30}[seed%4], []cluster.Option{cluster.WithPool(pool)}
		if seed%25 == 0 {
			side, options = 200, append(options, cluster.WithTiles(tiles.WithTileSize(32)))
		}
		a, size, height := sample(ctx, random, side), 1+int(seed%7), 1+random.IntN(side/3+1)
		sides := random.IntN(4)
		b := oracle.Product(a, must(tiles.RandomDense(ctx, a.Field(), a.Cols(), sides, min(sides, a.Cols()), seed)))
		if a.Rows() > 0 && sides > 0 && random.IntN(3) == 0 {
			b.Set(random.IntN(a.Rows()), random.IntN(sides), 1)
		}
		d := must(pluq.Decompose(ctx, a.Clone()))
		if side <= 12 && !slices.EqualFunc(d.Pivots(), oracle.Pivots(a), func(p pluq.Pivot, q [2]int) bool { return q == [2]int{p.Row, p.Col} }) {
			t.Fatalf("seed %d: the decomposition itself is wrong", seed)
		}
		err := standin.Run(ctx, size, func(ctx context.Context, p *standin.Process) error { return agree(ctx, p, a, b, d, height, options) })
		if err != nil {
			t.Fatalf("seed %d, %v over %v, in slabs of %d on %d processes: %v", seed, a, a.Field(), height, size, err)
		}
	}
}

// The layers of this matrix travel in several pieces, and each process calls from
// a task of its only worker.
func TestBytesFollowTheModel(t *testing.T) {
	const m, n, height, size = 160, 8000, 40, 3
	a := must(tiles.RandomLEU(t.Context(), must(tiles.NewField(1<<61-1)), m, n, m, 1))
	var sent atomic.Int64
	err := standin.Run(t.Context(), size, func(ctx context.Context, p *standin.Process) error {
		pool := must(sched.NewPool(sched.WithWorkers(1), sched.WithPinning(sched.PinOff)))
		defer pool.Close()
		return pool.Do(ctx, func(ctx context.Context) error {
			var fractions []float64
			e, err := cluster.Eliminate(ctx, p, share(p, a, height), cluster.WithProgress(func(f float64) { fractions = append(fractions, f) }))
			if sent.Add(int64(p.Sent)); err == nil && (e.Rank() != m || !slices.IsSorted(fractions) || slices.Max(fractions) != 1) {
				err = fmt.Errorf("rank %d, progress %v", e.Rank(), fractions)
			}
			return err
		})
	})
	if ratio := float64(sent.Load()) / ((size - 1) * 8 * (m*n - m*m/2)); err != nil || ratio < 0.99 || ratio > 1.01 {
		t.Errorf("sent %.3f of the model's bytes; error %v", ratio, err)
	}
}

// A failing group breaks after a number of broadcasts.
type failing struct {
	cluster.Group
	calls int
}

var errLink = errors.New("the link is down")

func (f *failing) Broadcast(ctx context.Context, from int, data []byte) error {
	if f.calls--; f.calls < 0 && f.Index() == 1 {
		return errLink
	}
	return f.Group.Broadcast(ctx, from, data)
}

func TestAFailureAtAnyMessageComesBackAndLeavesNothingRunning(t *testing.T) {
	a := must(tiles.RandomLEU(t.Context(), must(tiles.NewField(7)), 8, 10, 8, 1))
	sched.Default()
	defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
	for calls := range 1 + 4*3 + 4 { // the check, four layers and their substitution
		err := standin.Run(t.Context(), 3, func(ctx context.Context, p *standin.Process) error {
			e, err := cluster.Eliminate(ctx, &failing{p, calls}, share(p, a, 2))
			if err == nil {
				_, err = e.NullSpace(ctx)
			}
			return err
		})
		if !errors.Is(err, errLink) {
			t.Errorf("after %d broadcasts: %v", calls, err)
		}
	}
}

func TestSharesThatDoNotMakeAMatrixAreRefused(t *testing.T) {
	a := must(tiles.RandomLEU(t.Context(), must(tiles.NewField(7)), 8, 10, 8, 1))
	for want, spoil := range map[string]func(*cluster.Matrix){
		"[11 8 10 2 0] on process 1": func(a *cluster.Matrix) { a.Field = must(tiles.NewField(11)) },
		"at least 1":                 func(a *cluster.Matrix) { a.SlabHeight = 0 },
		"starts at row 6":            func(a *cluster.Matrix) { a.Slabs = a.Slabs[:1] },
		"starts at row 2":            func(a *cluster.Matrix) { a.Slabs[0] = a.Slabs[0].View(0, 0, 2, 9) },
		"has 3 slabs":                func(a *cluster.Matrix) { a.Slabs = append(a.Slabs, a.Slabs[0]) },
	} {
		err := standin.Run(t.Context(), 2, func(ctx context.Context, p *standin.Process) error {
			part := share(p, a, 2)
			if p.Index() == 1 {
				spoil(part)
			}
			_, err := cluster.Eliminate(ctx, p, part)
			return err
		})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	err := standin.Run(t.Context(), 2, func(ctx context.Context, p *standin.Process) error {
		return share(p, a, 2).Augment(ctx, p, a.Transpose())
	})
	if !errors.Is(err, pluq.ErrShape) {
		t.Errorf("a B of 10 rows beside an A of 8: %v", err)
	}
}
