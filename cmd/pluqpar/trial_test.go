package main

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

func TestTrialCatchesAWrongResult(t *testing.T) {
	a := &app{flags: flags{quiet: true}}
	if err := a.setUp(); err != nil {
		t.Fatal(err)
	}
	defer a.pool.Close()
	field, _ := tiles.NewField(1009)
	trial, err := a.generateTrial(t.Context(), recipe{shape{field, 30, 40}, 20, 1})
	if err != nil {
		t.Fatal(err)
	}
	best, err := a.timeBest(t.Context(), trial, 2, a.pluqOptions())
	if err := errors.Join(err, a.check(t.Context(), trial)); err != nil || best.runs != 2 {
		t.Fatalf("%d runs: %v", best.runs, err)
	}

	trial.work.Set(3, 7, trial.work.At(3, 7)+1)
	if _, refused := errors.AsType[*pluq.VerifyError](a.check(t.Context(), trial)); !refused {
		t.Error("a changed factor passed the check")
	}
	trial.rank++
	if _, err := trial.run(t.Context(), a.pluqOptions()); err == nil || !strings.Contains(err.Error(), "wrong result") {
		t.Errorf("an unexpected rank gave %v", err)
	}
}

func TestOperationsSumTheRankOneUpdates(t *testing.T) {
	r := recipe{shape: shape{rows: 8000, cols: 5000}, rank: 4000}
	var want float64
	for k := range r.rank {
		want += 2 * float64(r.rows-k) * float64(r.cols-k)
	}
	if got := r.operations(); math.Abs(got/want-1) > 1e-3 {
		t.Errorf("got %g operations, want about %g", got, want)
	}
}
