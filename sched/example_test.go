package sched_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"slices"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
)

// Each task declares its data, and the order follows.
func Example() {
	var x, y, sum int
	g := dag.New()
	g.Add(func(context.Context) error { x = 20; return nil }).Writes(&x)
	g.Add(func(context.Context) error { y = 22; return nil }).Writes(&y)
	g.Add(func(context.Context) error { sum = x + y; return nil }).Reads(&x, &y).Writes(&sum)

	err := sched.Run(context.Background(), g)
	fmt.Println(sum, err)
	// Output: 42 <nil>
}

// A quicksort learns the sizes of its parts as it goes, so each task expands
// into the next two. No worker waits.
func Example_expand() {
	var quicksort func(g *dag.Graph, values []int)
	quicksort = func(g *dag.Graph, values []int) {
		if len(values) < 2 {
			return
		}
		g.Expand(func(_ context.Context, sub *dag.Graph) error {
			pivot, smaller := len(values)-1, 0
			for i := range values {
				if values[i] < values[pivot] || i == pivot {
					values[i], values[smaller] = values[smaller], values[i]
					smaller++
				}
			}
			quicksort(sub, values[:smaller-1])
			quicksort(sub, values[smaller:])
			return nil
		})
	}
	values := []int{5, 2, 8, 1, 9, 3, 5}
	g := dag.New()
	quicksort(g, values)

	err := sched.Run(context.Background(), g)
	fmt.Println(values, err)
	// Output: [1 2 3 5 5 8 9] <nil>
}

func ExampleNewPool() {
	pool, err := sched.NewPool(sched.WithWorkers(1), sched.WithPinning(sched.PinOff))
	if err != nil {
		log.Fatal(err)
	}
	defer pool.Close()

	g := dag.New()
	g.Add(func(context.Context) error { fmt.Println("bulk"); return nil })
	g.Add(func(context.Context) error { fmt.Println("urgent"); return nil }).Priority(1)
	fmt.Println(pool.Run(context.Background(), g))
	// Output:
	// urgent
	// bulk
	// <nil>
}

func ExampleJoin() {
	left, right := []int{3, 1, 2}, []string{"b", "c", "a"}
	err := sched.Join(context.Background(),
		func(context.Context) error { slices.Sort(left); return nil },
		func(context.Context) error { slices.Sort(right); return nil })
	fmt.Println(left, right, err)
	// Output: [1 2 3] [a b c] <nil>
}

func ExampleSplit() {
	var sum func(ctx context.Context, values []int) (int, error)
	sum = func(ctx context.Context, values []int) (int, error) {
		if len(values) == 1 {
			return values[0], nil
		}
		half := len(values) / 2
		left, right, err := sched.Split(ctx, sum, values[:half], values[half:])
		return left + right, err
	}
	fmt.Println(sum(context.Background(), []int{1, 2, 3, 4, 5}))
	// Output: 15 <nil>
}

func ExampleFor() {
	squares := make([]int, 8)
	err := sched.For(context.Background(), len(squares), 0, func(_ context.Context, lo, hi int) error {
		for i := lo; i < hi; i++ {
			squares[i] = i * i
		}
		return nil
	})
	fmt.Println(squares, err)
	// Output: [0 1 4 9 16 25 36 49] <nil>
}

func ExampleScratch() {
	rows := [][]int{{9, 1, 5}, {2, 7, 4}, {8, 8, 3}}
	medians := make([]int, len(rows))
	buffers := sched.NewScratch(func() *[3]int { return new([3]int) })

	err := sched.For(context.Background(), len(rows), 1, func(ctx context.Context, i, _ int) error {
		buffer := buffers.Get(ctx)
		defer buffers.Put(ctx, buffer)
		copy(buffer[:], rows[i])
		slices.Sort(buffer[:])
		medians[i] = buffer[1]
		return nil
	})
	fmt.Println(medians, err)
	// Output: [5 4 8] <nil>
}

func ExamplePanicError() {
	g := dag.New()
	g.Add(func(context.Context) error { panic("out of range") }).Name("lookup")

	var report *sched.PanicError
	if errors.As(sched.Run(context.Background(), g), &report) {
		fmt.Println(report.Task, "panicked:", report.Value)
	}
	// Output: lookup panicked: out of range
}
