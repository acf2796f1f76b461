package sparse_test

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// TestCorpus asks both methods about the files that $PLUQPAR_CORPUS/expected.tsv
// names. Package pluq checks the dense answers against that table.
func TestCorpus(t *testing.T) {
	dir := os.Getenv("PLUQPAR_CORPUS")
	if dir == "" || testing.Short() {
		t.Skip("PLUQPAR_CORPUS is not set, or the tests are short")
	}
	table := strings.Split(strings.TrimSpace(string(must(os.ReadFile(filepath.Join(dir, "expected.tsv"))))), "\n")
	for _, line := range table[1:] {
		cells := strings.Split(line, "\t")
		if strings.Contains(line, "\trefuse") {
			continue
		}
		t.Run(cells[0]+"/"+cells[1], func(t *testing.T) {
			a := must(matio.ReadFile(filepath.Join(dir, cells[0]), must(tiles.NewField(must(strconv.ParseUint(cells[1], 10, 64))))))
			if a.Rows()+a.Cols() > 1000 && os.Getenv("PLUQPAR_CORPUS_WHOLE") == "" {
				t.Skip("it is large, and PLUQPAR_CORPUS_WHOLE is not set")
			}
			agree(t, rand.New(rand.NewPCG(1, 1)), a)
		})
	}
}
