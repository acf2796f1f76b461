package cholesky

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/pluqpar/pluqpar/sched"
)

// positiveDefinite returns a random matrix whose diagonal dominates.
func positiveDefinite(n int) *mat.SymDense {
	random := rand.New(rand.NewPCG(uint64(n), 0))
	a := mat.NewSymDense(n, nil)
	for i := range n {
		for j := range i {
			a.SetSym(i, j, 2*random.Float64()-1)
		}
		a.SetSym(i, i, float64(n))
	}
	return a
}

type method struct {
	name   string
	factor func(Tiled) error
}

func methods(tb testing.TB, workers int) []method {
	pool, err := sched.NewPool(sched.WithWorkers(workers))
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(pool.Close)
	return []method{
		{"graph", func(a Tiled) error { return Factor(tb.Context(), pool, a) }},
		{"barriers", func(a Tiled) error { return FactorWithBarriers(workers, a) }},
	}
}

func TestAgreesWithGonum(t *testing.T) {
	for _, n := range []int{1, tileSize - 1, tileSize, tileSize + 1, 5*tileSize + 7} {
		a := positiveDefinite(n)
		var oracle mat.Cholesky
		if !oracle.Factorize(a) {
			t.Fatal("gonum finds no factor")
		}
		var want mat.TriDense
		oracle.LTo(&want)
		for _, m := range methods(t, 4) {
			got := Cut(a)
			if err := m.factor(got); err != nil {
				t.Fatal(err)
			}
			for i := range n {
				for j := range i + 1 {
					if off := math.Abs(got.At(i, j) - want.At(i, j)); off > 1e-12 || math.IsNaN(off) {
						t.Fatalf("%s, n = %d: L[%d,%d] = %v, want %v", m.name, n, i, j, got.At(i, j), want.At(i, j))
					}
				}
			}
		}
	}
}

func TestRefusesAnIndefiniteMatrix(t *testing.T) {
	a := positiveDefinite(3 * tileSize)
	a.SetSym(tileSize+5, tileSize+5, -1)
	for _, m := range methods(t, 2) {
		if err := m.factor(Cut(a)); !errors.Is(err, ErrNotPositiveDefinite) {
			t.Errorf("%s gave %v", m.name, err)
		}
	}
}

// BenchmarkCholesky factors on GOMAXPROCS workers. Run it with -cpu 1,2 for the speed-up.
func BenchmarkCholesky(b *testing.B) {
	for _, n := range []int{512, 2048} {
		a := positiveDefinite(n)
		for i, m := range methods(b, 1) {
			b.Run(fmt.Sprint(n, "/", m.name), func(b *testing.B) {
				factor := methods(b, runtime.GOMAXPROCS(0))[i].factor // -cpu takes effect only here
				for range b.N {
					b.StopTimer()
					tiles := Cut(a)
					b.StartTimer()
					if err := factor(tiles); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
