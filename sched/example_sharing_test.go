package sched_test

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
)

func ExamplePool_Do() {
	pool, err := sched.NewPool(sched.WithWorkers(3))
	if err != nil {
		log.Fatal(err)
	}
	defer pool.Close()

	err = pool.Do(context.Background(), func(ctx context.Context) error {
		fmt.Println(sched.Current(ctx).Workers(), "workers")
		return sched.For(ctx, 10, 1, func(context.Context, int, int) error { return nil })
	})
	fmt.Println(pool.Stats().Tasks, "tasks", err)
	// Output:
	// 3 workers
	// 11 tasks <nil>
}

// Every digit is the same on any number of workers.
func ExampleReduce() {
	harmonic, err := sched.Reduce(context.Background(), 1_000_000, 0,
		func(_ context.Context, lo, hi int) (sum float64, _ error) {
			for i := lo; i < hi; i++ {
				sum += 1 / float64(i+1)
			}
			return sum, nil
		},
		func(a, b float64) float64 { return a + b })
	fmt.Printf("%.12f %v\n", harmonic, err)
	// Output: 14.392726722866 <nil>
}

// Lines are converted in parallel and printed in order, with at most 64 tasks alive.
func ExampleStream() {
	lines := bufio.NewScanner(strings.NewReader("one\ntwo\nthree\n"))
	err := sched.Stream(context.Background(), 64, func(ctx context.Context, submit func(context.Context, *dag.Graph) error) error {
		for lines.Scan() {
			line, g := lines.Text(), dag.New()
			g.Add(func(context.Context) error { line = strings.ToUpper(line); return nil }).Writes(&line)
			g.Add(func(context.Context) error { fmt.Println(line); return nil }).Reads(&line).Writes("stdout")
			if err := submit(ctx, g); err != nil {
				return err
			}
		}
		return nil // an error would drop the lines that are still under way
	})
	fmt.Println(errors.Join(err, lines.Err()))
	// Output:
	// ONE
	// TWO
	// THREE
	// <nil>
}

// A task waits for a message without keeping the only worker from its sender.
func ExampleBlock() {
	pool, err := sched.NewPool(sched.WithWorkers(1))
	if err != nil {
		log.Fatal(err)
	}
	defer pool.Close()

	messages := make(chan string, 1)
	err = sched.For(sched.WithPool(context.Background(), pool), 2, 1, func(ctx context.Context, i, _ int) error {
		if i == 1 {
			messages <- "hello"
			return nil
		}
		return sched.Block(ctx, func(context.Context) error { fmt.Println(<-messages); return nil })
	})
	fmt.Println(err)
	// Output:
	// hello
	// <nil>
}

// At most two fetches wait at once, and none holds a worker. Their results are
// added up one at a time, as they come.
func Example_limitAndUpdates() {
	fetch := func(page int) int { time.Sleep(time.Millisecond); return 10 * page }
	connections, total, g := dag.NewLimit(2), 0, dag.New()
	for page := range 5 {
		var size int
		g.Add(func(ctx context.Context) error {
			return sched.Block(ctx, func(context.Context) error { size = fetch(page); return nil })
		}).Writes(&size).Limit(connections)
		g.Add(func(context.Context) error { total += size; return nil }).Reads(&size).Updates(&total)
	}
	err := sched.Run(context.Background(), g)
	fmt.Println(total, err)
	// Output: 100 <nil>
}

// A task that a callback completes holds neither a worker nor a goroutine.
func Example_async() {
	var message string
	g := dag.New()
	g.Async(func(_ context.Context, done func(error)) {
		time.AfterFunc(time.Millisecond, func() { message = "hello"; done(nil) })
	}).Writes(&message)
	g.Add(func(context.Context) error { fmt.Println(message); return nil }).Reads(&message)
	fmt.Println(sched.Run(context.Background(), g))
	// Output:
	// hello
	// <nil>
}
