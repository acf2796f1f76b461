package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/internal/memlimit"
	"github.com/pluqpar/pluqpar/pluq"
	"github.com/pluqpar/pluqpar/sched"
	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// maxWorkers is far above any machine, and keeps a slip from exhausting memory.
const maxWorkers = 4096

// flags holds the flags that every command takes. Zero stands for the default.
type flags struct {
	field tiles.Field // from -p, or else from the first file that is read

	output     string
	json       bool
	oneBased   bool
	quiet      bool
	from, to   matio.Format
	duplicates matio.Duplicates

	workers    int
	pinning    sched.Pinning
	kernel     []tiles.Option // empty, or the choice of --kernel
	order      pluq.Order
	cutoff     int
	classical  bool
	maxMemory  uint64
	trace      string
	cpuProfile string
}

func (f *flags) declare(root *cobra.Command) {
	set := root.PersistentFlags()
	set.VarP(parsed(&f.field, "P", parseModulus), "modulus", "p", "a prime below 2^64, like 1009 or 2^31-1 (default: the one the file names)")
	set.StringVarP(&f.output, "output", "o", "", "write to `PATH`, all or nothing (default: standard output)")
	set.BoolVar(&f.json, "json", false, "print one JSON object")
	set.BoolVar(&f.oneBased, "one-based", false, "printed indices start at 1, not 0")
	set.BoolVarP(&f.quiet, "quiet", "q", false, "no progress and no notes")

	var readable, writable []choice[matio.Format]
	for _, format := range matio.Formats() {
		readable = append(readable, choice[matio.Format]{format.String(), format})
		if format.Writable() {
			writable = append(writable, choice[matio.Format]{format.String(), format})
		}
	}
	declareChoice(root, &f.from, "from", "FORMAT", "read the input as %s (default: by content)", readable)
	declareChoice(root, &f.to, "to", "FORMAT", "write matrices as %s (default: by extension)", writable)
	declareChoice(root, &f.duplicates, "duplicates", "RULE", "what a sparse file's repeated entry means: %s",
		[]choice[matio.Duplicates]{{"sum", matio.DuplicatesSum}, {"last", matio.DuplicatesLast}})

	set.VarP(count(&f.workers, "N", 1, maxWorkers), "workers", "w", "the number of workers (default: the CPUs this process may use)")
	declareChoice(root, &f.pinning, "pin", "WHEN", "tie workers to CPUs: %s; auto does if they cover the allowed CPUs",
		[]choice[sched.Pinning]{{"auto", sched.PinAuto}, {"on", sched.PinOn}, {"off", sched.PinOff}})
	set.Var(parsed(&f.kernel, "SET", parseKernel), "kernel", "the highest instruction set to use: portable, avx2, avx512 or neon")
	complete(root, "kernel", instructionSetNames())
	declareChoice(root, &f.order, "order", "ORDER", "the recursion's order: %s (default: z)",
		[]choice[pluq.Order]{{"z", pluq.ZCurve}, {"rows", pluq.RowMajor}, {"columns", pluq.ColumnMajor}})
	set.Var(count(&f.cutoff, "N", 1, math.MaxInt32), "cutoff", "the size of the recursion's base case (default: by modulus)")
	declareChoice(root, &f.classical, "strassen", "WHEN", "Strassen's product: %s; off takes the least memory",
		[]choice[bool]{{"auto", false}, {"off", true}})
	set.Var(parsed(&f.maxMemory, "SIZE", memlimit.ParseSize), "max-memory", "refuse a job that needs more, like 8G (default: what the machine allows)")
	set.StringVar(&f.trace, "trace", "", "record every task to `FILE`, for pluqpar trace or Perfetto")
	set.StringVar(&f.cpuProfile, "cpuprofile", "", "write a CPU profile, labelled by task kind, to `FILE`")
}

func parseKernel(name string) ([]tiles.Option, error) {
	set, err := tiles.ParseInstructionSet(name)
	if err != nil {
		return nil, err
	}
	if !slices.Contains(tiles.InstructionSets(), set) {
		return nil, fmt.Errorf("this machine runs only %s", strings.Join(instructionSetNames(), ", "))
	}
	return []tiles.Option{tiles.WithKernel(set)}, nil
}

// instructionSetNames lists the instruction sets that this machine runs.
func instructionSetNames() []string {
	var names []string
	for _, set := range tiles.InstructionSets() {
		names = append(names, set.String())
	}
	return names
}

// requireField returns the field of -p, for a command that reads no file.
func (f *flags) requireField() (tiles.Field, error) {
	if f.field == (tiles.Field{}) {
		return f.field, usageErrorf("no modulus: %s", addModulus)
	}
	return f.field, nil
}

// origin is the printed index of the first row and column.
func (f *flags) origin() int {
	if f.oneBased {
		return 1
	}
	return 0
}
