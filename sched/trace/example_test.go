package trace_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/sched/trace"
)

func Example() {
	step := func(context.Context) error { return nil }
	g := dag.New()
	load := g.Add(step).Name("load").Kind("io")
	g.Add(step).Name("solve").Kind("math").After(load)

	recorded, err := trace.Record(context.Background(), func(ctx context.Context) error { return sched.Run(ctx, g) })
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer // in a real file, for Perfetto or pluqpar trace
	if err := recorded.Write(&file); err != nil {
		log.Fatal(err)
	}
	analysis, err := recorded.Analyze()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("parallelism:", analysis.Parallelism())
	for _, i := range analysis.CriticalPath {
		fmt.Println(recorded.Tasks[i].Kind)
	}
	// Output:
	// parallelism: 1
	// caller
	// io
	// math
	// caller
}
