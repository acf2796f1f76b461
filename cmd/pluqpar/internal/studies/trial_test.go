package studies

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/tiles"
)

func TestTrialCatchesAWrongResult(t *testing.T) {
	a := &cli.App{Flags: cli.Flags{Quiet: true}}
	if err := a.SetUp(); err != nil {
		t.Fatal(err)
	}
	defer a.Pool.Close()
	field, _ := tiles.NewField(1009)
	trial, err := generateTrial(t.Context(), a, recipe{Shape: cli.Shape{Field: field, Rows: 30, Cols: 40}, rank: 20, seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	best, err := timeBest(t.Context(), a, trial, 2, a.PluqOptions())
	if err := errors.Join(err, check(t.Context(), a, trial)); err != nil || best.runs != 2 {
		t.Fatalf("%d runs: %v", best.runs, err)
	}

	trial.work.Set(3, 7, trial.work.At(3, 7)+1)
	if _, refused := errors.AsType[*pluq.VerifyError](check(t.Context(), a, trial)); !refused {
		t.Error("a changed factor passed the check")
	}
	trial.rank++
	if _, err := trial.run(t.Context(), a.PluqOptions()); err == nil || !strings.Contains(err.Error(), "wrong result") {
		t.Errorf("an unexpected rank gave %v", err)
	}
}

func TestOperationsSumTheRankOneUpdates(t *testing.T) {
	r := recipe{Shape: cli.Shape{Rows: 8000, Cols: 5000}, rank: 4000}
	var want float64
	for k := range r.rank {
		want += 2 * float64(r.Rows-k) * float64(r.Cols-k)
	}
	if got := r.operations(); math.Abs(got/want-1) > 1e-3 {
		t.Errorf("got %g operations, want about %g", got, want)
	}
}
