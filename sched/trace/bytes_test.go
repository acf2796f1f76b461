package trace_test

import (
	"bytes"
	"context"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/sched/trace"
)

func TestBytesGoToTheStretchThatMovedThem(t *testing.T) {
	moves := func(n int64) func(context.Context) error {
		return func(ctx context.Context) error { sched.RecordBytes(ctx, n); return nil }
	}
	program := func(ctx context.Context) error {
		sched.RecordBytes(ctx, 1000) // in no task
		return sched.Current(ctx).Do(ctx, func(ctx context.Context) error {
			for _, n := range []int64{1, 2, -5} {
				sched.RecordBytes(ctx, n)
			}
			defer sched.RecordBytes(ctx, 1<<40)
			return sched.Join(ctx, moves(10), moves(20))
		})
	}
	if err := program(t.Context()); err != nil {
		t.Fatal(err)
	}
	recorded, err := trace.Record(t.Context(), program)
	if err != nil {
		t.Fatal(err)
	}
	var moved []int64
	for _, task := range recorded.Tasks {
		if task.Bytes != 0 {
			moved = append(moved, task.Bytes)
		}
	}
	if slices.Sort(moved); !slices.Equal(moved, []int64{3, 10, 20, 1 << 40}) {
		t.Errorf("the tasks moved %v", moved)
	}
	var file bytes.Buffer
	if err := recorded.Write(&file); err != nil {
		t.Fatal(err)
	}
	if read, err := trace.Read(&file); err != nil || !reflect.DeepEqual(read, recorded) {
		t.Errorf("read back %+v, %v", read, err)
	}
}

func TestBytesMustAddUp(t *testing.T) {
	for _, n := range []int64{-1, math.MaxInt64} {
		task := trace.Task{Parent: trace.NoParent, Bytes: n}
		if (&trace.Trace{Workers: 1, Tasks: []trace.Task{task, task}}).Validate() == nil {
			t.Errorf("two tasks of %d bytes are accepted", n)
		}
	}
}
