// A program that uses the scheduler and none of the linear algebra.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/numa"
	"github.com/pluqpar/pluqpar/sched"
)

func say(word string) func(context.Context) error {
	return func(context.Context) error {
		_, err := fmt.Println(word)
		return err
	}
}

func main() {
	pool, err := sched.NewPool(sched.WithWorkers(numa.Detect().Cores()))
	if err != nil {
		log.Fatal(err)
	}
	defer pool.Close()

	g := dag.New()
	first := g.Add(say("first"))
	g.Add(say("second")).After(first)
	if err := pool.Run(context.Background(), g); err != nil {
		log.Print(err)
	}
}
