package sched_test

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"sync"
	"testing"

	"go.uber.org/goleak"

	"github.com/pluqpar/pluqpar/dag"
	"github.com/pluqpar/pluqpar/numa"
	"github.com/pluqpar/pluqpar/sched"
)

func TestBadOptions(t *testing.T) {
	for want, options := range map[string][]sched.Option{
		"not 0":            {sched.WithWorkers(0)},
		"not -3":           {sched.WithWorkers(-3)},
		"not 1000000":      {sched.WithWorkers(1_000_000)},
		"empty":            {sched.WithCPUs()},
		"CPU -1":           {sched.WithCPUs(-1)},
		"CPU 1000000":      {sched.WithCPUs(1_000_000)},
		"pinning policy 9": {sched.WithPinning(9)},
		"PinOff":           {sched.WithCPUs(numa.Detect().CPUs[0].ID), sched.WithPinning(sched.PinOff)},
	} {
		if _, err := sched.NewPool(options...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCloseFinishesAcceptedRunsAndRefusesNewOnes(t *testing.T) {
	before := goleak.IgnoreCurrent()
	pool := newPool(t, 1)
	release := occupy(pool, dag.New())
	var others sync.WaitGroup
	for range 20 {
		others.Go(func() {
			ran := false
			err := pool.Run(t.Context(), single(func(ctx context.Context) error {
				return pool.Run(ctx, single(func(context.Context) error { ran = true; return nil }))
			}))
			if ran != (err == nil) || err != nil && !errors.Is(err, sched.ErrClosed) {
				t.Errorf("a run gave %v, and its task ran: %v", err, ran)
			}
		})
		runtime.Gosched()
	}
	others.Go(pool.Close)
	others.Go(pool.Close)
	for !errors.Is(pool.Run(t.Context(), dag.New()), sched.ErrClosed) {
		runtime.Gosched()
	}
	if err := release(); err != nil {
		t.Errorf("the run under way gave %v", err)
	}
	others.Wait()
	goleak.VerifyNone(t, before)
}

func TestCloseInsideATask(t *testing.T) {
	pool := newPool(t, 1)
	mustRun(t, pool, single(func(context.Context) error { pool.Close(); return nil }))
	if err := pool.Run(t.Context(), single(nothing)); !errors.Is(err, sched.ErrClosed) {
		t.Errorf("got %v, want ErrClosed", err)
	}
}

func TestTheDefaultPoolCannotBeClosed(t *testing.T) {
	sched.Default().Close()
	requireAllWorkers(t, sched.Current(t.Context()))
}

// Without a goroutine a pool cannot use the processor.
func TestAnIdlePoolHasNoGoroutine(t *testing.T) {
	onPools(t, func(t *testing.T, pool *sched.Pool) {
		others := goleak.IgnoreCurrent()
		requireAllWorkers(t, pool)
		goleak.VerifyNone(t, others)
		requireAllWorkers(t, pool)
	})
}

// A container's CPU quota reaches a Go program as GOMAXPROCS, so this test runs
// itself again with that set to 1.
func TestPoolsFollowAOneCPUQuota(t *testing.T) {
	if os.Getenv("GOMAXPROCS") != "1" {
		child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), "GOMAXPROCS=1")
		output, err := child.CombinedOutput()
		if exit := new(exec.ExitError); errors.As(err, &exit) {
			t.Fatalf("%v\n%s", err, output)
		} else if err != nil {
			t.Skipf("cannot start the test binary, as under an emulator: %v", err)
		}
		return
	}
	pool, err := sched.NewPool()
	if err != nil {
		t.Fatal(err)
	}
	defer pool.Close()
	if pool.Workers() != 1 || sched.Default().Workers() != 1 {
		t.Errorf("a new pool has %d workers and the default one %d, want 1", pool.Workers(), sched.Default().Workers())
	}
	for _, pool := range []*sched.Pool{pool, newPool(t, 8), newPool(t, 8, sched.WithPinning(sched.PinOn))} {
		requireAllWorkers(t, pool)
		mustRun(t, pool, single(func(ctx context.Context) error { _, err := fib(ctx, 12); return err }))
	}
}

func TestDoRunsOnTheChosenPool(t *testing.T) {
	outer := newPool(t, 1)
	onPools(t, func(t *testing.T, pool *sched.Pool) {
		meet := rendezvous(pool.Workers())
		err := outer.Do(t.Context(), func(ctx context.Context) error {
			return pool.Do(ctx, func(ctx context.Context) error {
				return sched.For(ctx, pool.Workers(), 1, func(ctx context.Context, _, _ int) error {
					if _ = meet(ctx); sched.Current(ctx) != pool {
						return errors.New("the loop is on another pool")
					}
					return nil
				})
			})
		})
		if err != nil {
			t.Error(err)
		}
	})
}
