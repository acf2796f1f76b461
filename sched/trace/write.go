package trace

import (
	"bufio"
	"cmp"
	"encoding/json"
	"io"
	"iter"
	"strconv"
	"time"
)

// A file is one object of the Trace Event Format. Its header goes under
// "otherData", because Perfetto may stop reading at a key that it does not know.
const (
	formatName    = "pluqpar trace"
	formatVersion = 1

	taskPhase     = "X"
	metadataPhase = "M"
	processID     = 1
	firstWorkerID = 2 // the caller is thread 1; viewers treat thread 0 specially
)

type header struct {
	Format    string `json:"format"`
	Version   int    `json:"version"`
	Title     string `json:"title,omitempty"`
	Workers   int    `json:"workers"`
	Tasks     int    `json:"tasks"`
	Simulated bool   `json:"simulated,omitempty"`
}

// event has pointers where a missing key must not pass for 0.
type event struct {
	Phase    string    `json:"ph"`
	Name     string    `json:"name"`
	Category string    `json:"cat,omitempty"`
	Process  int       `json:"pid"`
	Thread   *int      `json:"tid,omitempty"`
	Start    *float64  `json:"ts,omitempty"` // in microseconds
	Duration *float64  `json:"dur,omitempty"`
	Args     arguments `json:"args"`
}

type arguments struct {
	Name     string `json:"name,omitempty"` // of the thread or process that a metadata event names
	ID       *int   `json:"id,omitempty"`
	Parent   *int   `json:"parent,omitempty"`
	After    []int  `json:"after,omitempty"`
	Priority int    `json:"priority,omitempty"`
	Stolen   bool   `json:"stolen,omitempty"`
	Bytes    int64  `json:"bytes,omitempty"`
	Unnamed  bool   `json:"unnamed,omitempty"` // the event's name only gives viewers something to show
}

// Write saves the trace as Chrome trace JSON, which Perfetto opens and [Read]
// reads back whole. Bytes of a name that are not UTF-8 become U+FFFD. It refuses
// a trace that fails [Trace.Validate].
func (t *Trace) Write(out io.Writer) error {
	if err := t.Validate(); err != nil {
		return err
	}
	w := bufio.NewWriter(out)
	encoder := json.NewEncoder(w)
	_, _ = w.WriteString(`{"otherData":`) // w keeps its first error for Flush
	if err := encoder.Encode(header{formatName, formatVersion, t.Title, t.Workers, len(t.Tasks), t.Simulated}); err != nil {
		return err
	}
	separator := `,"traceEvents":[`
	for e := range t.events() {
		_, _ = w.WriteString(separator)
		if err := encoder.Encode(e); err != nil {
			return err
		}
		separator = ","
	}
	_, _ = w.WriteString("]}\n")
	return w.Flush()
}

func (t *Trace) events() iter.Seq[event] {
	return func(yield func(event) bool) {
		title := cmp.Or(t.Title, "pool")
		if t.Simulated {
			title += " (simulated)"
		}
		more := yield(event{Phase: metadataPhase, Name: "process_name", Process: processID, Args: arguments{Name: title}})
		for worker := Caller; more && worker < t.Workers; worker++ {
			more = yield(threadEvent(worker))
		}
		for i := 0; more && i < len(t.Tasks); i++ {
			more = yield(taskEvent(i, t.Tasks[i]))
		}
	}
}

func threadEvent(worker int) event {
	name := "caller"
	if worker != Caller {
		name = "worker " + strconv.Itoa(worker)
	}
	return event{Phase: metadataPhase, Name: "thread_name", Process: processID, Thread: new(firstWorkerID + worker), Args: arguments{Name: name}}
}

func taskEvent(id int, task Task) event {
	e := event{
		Phase:    taskPhase,
		Name:     cmp.Or(task.Name, task.Kind, "task"),
		Category: task.Kind,
		Process:  processID,
		Thread:   new(firstWorkerID + task.Worker),
		Start:    new(microseconds(task.Start)),
		Duration: new(microseconds(task.Duration())),
		Args:     arguments{ID: &id, After: task.After, Priority: task.Priority, Stolen: task.Stolen, Bytes: task.Bytes, Unnamed: task.Name == ""},
	}
	if task.Parent != NoParent {
		e.Args.Parent = &task.Parent
	}
	return e
}

func microseconds(d time.Duration) float64 { return float64(d) / float64(time.Microsecond) }
