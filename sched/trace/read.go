package trace

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"time"
)

var errForeign = errors.New("not a pluqpar trace")

// Read loads what [Trace.Write] saved, in this version of the format or any
// earlier one. It refuses a later version, another program's trace and a
// damaged file, and says why. The result passes [Trace.Validate].
func Read(r io.Reader) (*Trace, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	if err := checkVersion(data); err != nil {
		return nil, err
	}
	t, err := decode(data)
	if err != nil {
		return nil, damaged(err)
	}
	return t, nil
}

func damaged(reason error) error { return fmt.Errorf("damaged trace: %w", reason) }

// checkVersion looks at nothing but the version, since a later one may change
// everything else.
func checkVersion(data []byte) error {
	switch text := bytes.TrimSpace(data); {
	case len(text) == 0:
		return fmt.Errorf("%w: the file is empty", errForeign)
	case text[0] != '{':
		return fmt.Errorf("%w: it is not a JSON object", errForeign)
	}
	var file struct {
		Header struct {
			Format  string `json:"format"`
			Version int    `json:"version"`
		} `json:"otherData"`
	}
	err := json.Unmarshal(data, &file)
	syntax, malformed := errors.AsType[*json.SyntaxError](err)
	switch version := file.Header.Version; {
	case malformed && syntax.Offset >= int64(len(data)):
		return damaged(fmt.Errorf("it is cut off after %d bytes", len(data)))
	case malformed:
		return damaged(fmt.Errorf("at byte %d: %w", syntax.Offset, err))
	case file.Header.Format != formatName:
		return fmt.Errorf("%w: otherData.format is not %q", errForeign, formatName)
	case version > formatVersion:
		return fmt.Errorf("the trace has format version %d, and this pluqpar reads up to version %d: use a newer one", version, formatVersion)
	case version < 1:
		return damaged(errors.New("otherData.version is not a whole number from 1 up"))
	}
	return nil
}

func decode(data []byte) (*Trace, error) {
	var file struct {
		Header header  `json:"otherData"`
		Events []event `json:"traceEvents"`
	}
	if err := json.Unmarshal(data, &file); err != nil {
		if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return nil, fmt.Errorf("at byte %d: %s cannot be a %s", wrong.Offset, wrong.Field, wrong.Value)
		}
		return nil, err
	}
	events := file.Events[:0]
	for _, e := range file.Events {
		if e.Phase == taskPhase {
			events = append(events, e)
		}
	}
	h := file.Header
	if len(events) != h.Tasks {
		return nil, fmt.Errorf("it declares %d tasks and holds %d", h.Tasks, len(events))
	}
	t := &Trace{Title: h.Title, Workers: h.Workers, Simulated: h.Simulated, Tasks: make([]Task, h.Tasks)}
	seen := make([]bool, h.Tasks)
	for _, e := range events {
		id := e.Args.ID
		switch {
		case id == nil || *id < 0 || *id >= h.Tasks:
			return nil, fmt.Errorf("a task named %q has no id from 0 to %d", e.Name, h.Tasks-1)
		case seen[*id]:
			return nil, fmt.Errorf("two tasks have id %d", *id)
		case e.Thread == nil || e.Start == nil || e.Duration == nil:
			return nil, fmt.Errorf("task %d lacks tid, ts or dur", *id)
		}
		seen[*id], t.Tasks[*id] = true, e.task()
	}
	return t, t.Validate()
}

func (e event) task() Task {
	task := Task{
		Kind:     e.Category,
		Parent:   NoParent,
		After:    e.Args.After,
		Priority: e.Args.Priority,
		Worker:   *e.Thread - firstWorkerID,
		Start:    duration(*e.Start),
		End:      duration(*e.Start) + duration(*e.Duration),
		Stolen:   e.Args.Stolen,
		Bytes:    e.Args.Bytes,
	}
	if !e.Args.Unnamed {
		task.Name = e.Name
	}
	if e.Args.Parent != nil {
		task.Parent = *e.Args.Parent
	}
	return task
}

// duration clamps to what Validate refuses, so that nothing overflows first.
func duration(microseconds float64) time.Duration {
	const limit = float64(2 * maxTime)
	return time.Duration(min(max(math.Round(microseconds*float64(time.Microsecond)), -limit), limit))
}
