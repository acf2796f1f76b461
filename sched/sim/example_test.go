package sim_test

import (
	"fmt"
	"log"
	"time"

	"github.com/pluqpar/pluqpar/sched/sim"
	"github.com/pluqpar/pluqpar/sched/trace"
)

// The trace would come from trace.Record or trace.Read, and the costs from
// sim.Measure.
func Example() {
	recorded := &trace.Trace{Workers: 1, Tasks: []trace.Task{
		{Name: "F", Parent: trace.NoParent, End: 3 * time.Second},
		{Name: "G", Parent: trace.NoParent, Start: 3 * time.Second, End: 5 * time.Second},
	}}
	inTurn, _ := recorded.Serialize("F", "G")
	for _, t := range []*trace.Trace{recorded, inTurn} {
		replay, err := sim.Run(t, 2, sim.Costs{Wake: time.Millisecond})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(replay.Elapsed())
	}
	// Output:
	// 3.001s
	// 5.001s
}
