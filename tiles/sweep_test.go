package tiles_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/pluqpar/pluqpar/internal/testhelp/oracle"
	"github.com/pluqpar/pluqpar/tiles"
)

func newSweep(t testing.TB, p uint64, inputs int, set tiles.InstructionSet) (tiles.Field, *tiles.Sweep) {
	field, err := tiles.NewField(p)
	if err != nil {
		t.Fatal(err)
	}
	sweep, err := tiles.NewSweep(field, inputs, 0, 0, tiles.WithKernel(set))
	if err != nil {
		t.Fatal(err)
	}
	return field, sweep
}

// With the weights as the rows of W, a sweep leaves the X whose last rows are W·X.
func TestSweepConformance(t *testing.T) {
	const inputs, steps = 7, 40
	for _, p := range []uint64{2, 3, 251, 257, 32749, 42013, 65521, 65537, 1<<31 - 1, 1<<32 - 5, 1<<32 + 15, 1<<64 - 59} {
		for _, set := range tiles.InstructionSets() {
			field, sweep := newSweep(t, p, inputs, set)
			random := rand.New(rand.NewPCG(p, 1))
			residue := func() uint64 { return []uint64{0, 1, p - 1, random.Uint64N(p), random.Uint64N(p)}[random.IntN(5)] }
			w, _ := tiles.NewMatrix(field, steps, inputs+steps)
			for i := range steps {
				count := []int{0, 1, 2, 5, 9, 6000}[i%6]
				rows, weights := make([]int32, count), make([]uint64, count)
				for k := range rows {
					j := random.IntN(inputs + i)
					rows[k], weights[k] = int32(j), residue()
					w.Set(i, j, field.Add(w.At(i, j), weights[k]))
				}
				sweep.Append(rows, weights)
			}
			strip := sweep.NewStrip()
			x := strip.Matrix()
			for i := range x.Rows() {
				for j := range x.Cols() {
					x.Set(i, j, residue())
				}
			}
			diagonals, _ := tiles.NewMatrix(field, 1, 60+inputs+x.Cols())
			given, _ := tiles.NewMatrix(field, inputs, x.Cols())
			for k := range diagonals.Cols() {
				diagonals.Set(0, k, residue())
			}
			for i := range inputs {
				given.View(i, 0, 1, x.Cols()).CopyFrom(diagonals.View(0, 60+inputs-i, 1, x.Cols()))
			}
			strip.LoadToeplitz(diagonals.View(0, 61, 1, inputs-1+x.Cols()))
			strip.Run()
			want := oracle.Product(w, x)
			if !x.View(0, 0, inputs, x.Cols()).Equal(given) || !x.View(inputs, 0, steps, x.Cols()).Equal(want) {
				t.Errorf("p = %d, %v: the sweep is wrong", p, set)
			}

			stored, _ := tiles.NewMatrix(field, x.Cols()-1, steps)
			strip.StoreTransposed(stored, inputs)
			listed, _ := tiles.NewMatrix(field, steps, x.Cols())
			strip.Nonzeros(inputs, func(i, j int, value uint64) { listed.Set(i-inputs, j, max(value, 1)) })
			if !stored.Transpose().Equal(want.View(0, 0, steps, x.Cols()-1)) || !listed.Equal(want) {
				t.Errorf("p = %d, %v: the strip is read wrongly", p, set)
			}
		}
	}
}

func TestSweepRefusesAStepThatItCannotRun(t *testing.T) {
	field, sweep := newSweep(t, 7, 2, tiles.Portable)
	for what, misuse := range map[string]func(){
		"its own row":      func() { sweep.Append([]int32{2}, []uint64{1}) },
		"a negative row":   func() { sweep.Append([]int32{-1}, []uint64{1}) },
		"no residue":       func() { sweep.Append([]int32{0}, []uint64{7}) },
		"a missing weight": func() { sweep.Append([]int32{0}, nil) },
	} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("%s: no panic", what)
				}
			}()
			misuse()
		}()
	}
	if _, err := tiles.NewSweep(field, -1, 0, 0); err == nil {
		t.Error("negative inputs: no error")
	}
}

func BenchmarkSweep(b *testing.B) {
	const inputs, steps, terms = 20000, 80000, 6
	for _, p := range []uint64{2, 3, 42013, 1<<31 - 1, 1<<64 - 59} {
		for _, set := range tiles.InstructionSets() {
			b.Run(fmt.Sprintf("p=%d/%v", p, set), func(b *testing.B) {
				_, sweep := newSweep(b, p, inputs, set)
				random, rows, weights := rand.New(rand.NewPCG(1, 1)), make([]int32, terms), make([]uint64, terms)
				for range steps {
					for k := range rows {
						rows[k], weights[k] = random.Int32N(int32(sweep.Rows())), 1+random.Uint64N(p-1)
					}
					sweep.Append(rows, weights)
				}
				strip := sweep.NewStrip()
				for b.Loop() {
					strip.Run()
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*steps*terms), "ns/term")
			})
		}
	}
}
