package cli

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

// Flags holds the flags that every command takes. Zero stands for the default.
type Flags struct {
	Field    tiles.Field // from -p, or else from the first file that is read
	Rational bool        // -p Q, which leaves Field zero

	Output     string
	JSON       bool
	OneBased   bool
	Quiet      bool
	From, To   matio.Format
	Duplicates matio.Duplicates

	Method     Method
	Workers    int
	Pinning    sched.Pinning
	Kernel     []tiles.Option // empty, or the choice of --kernel
	Order      pluq.Order
	Cutoff     int
	Classical  bool
	MaxMemory  uint64
	Trace      string
	CPUProfile string
}

func (f *Flags) declare(root *cobra.Command) {
	set := root.PersistentFlags()
	set.VarP(Parsed(&f.Field, "P", f.parseField), "modulus", "p", "a prime below 2^64, like 1009 or 2^31-1, or Q (default: the one the file names)")
	set.StringVarP(&f.Output, "output", "o", "", "write to `PATH`, all or nothing (default: standard output)")
	set.BoolVar(&f.JSON, "json", false, "print one JSON object")
	set.BoolVar(&f.OneBased, "one-based", false, "printed indices start at 1, not 0")
	set.BoolVarP(&f.Quiet, "quiet", "q", false, "no progress and no notes")

	var readable, writable []Choice[matio.Format]
	for _, format := range matio.Formats() {
		readable = append(readable, Choice[matio.Format]{format.String(), format})
		if format.Writable() {
			writable = append(writable, Choice[matio.Format]{format.String(), format})
		}
	}
	DeclareChoice(root, &f.From, "from", "FORMAT", "read the input as %s (default: by content)", readable)
	DeclareChoice(root, &f.To, "to", "FORMAT", "write matrices as %s (default: by extension)", writable)
	DeclareChoice(root, &f.Duplicates, "duplicates", "RULE", "what a sparse file's repeated entry means: %s",
		[]Choice[matio.Duplicates]{{"sum", matio.DuplicatesSum}, {"last", matio.DuplicatesLast}})

	DeclareChoice(root, &f.Method, "method", "METHOD", "how the matrix is held: %s (default: auto)", methodChoices)
	set.VarP(Count(&f.Workers, "N", 1, maxWorkers), "workers", "w", "the number of workers (default: the CPUs this process may use)")
	DeclareChoice(root, &f.Pinning, "pin", "WHEN", "tie workers to CPUs: %s; auto does if they cover the allowed CPUs",
		[]Choice[sched.Pinning]{{"auto", sched.PinAuto}, {"on", sched.PinOn}, {"off", sched.PinOff}})
	set.Var(Parsed(&f.Kernel, "SET", parseKernel), "kernel", "the highest instruction set to use: portable, avx2, avx512 or neon")
	complete(root, "kernel", InstructionSetNames())
	DeclareChoice(root, &f.Order, "order", "ORDER", "the recursion's order: %s (default: z)",
		[]Choice[pluq.Order]{{"z", pluq.ZCurve}, {"rows", pluq.RowMajor}, {"columns", pluq.ColumnMajor}})
	set.Var(Count(&f.Cutoff, "N", 1, math.MaxInt32), "cutoff", "the size of the recursion's base case (default: by modulus)")
	DeclareChoice(root, &f.Classical, "strassen", "WHEN", "Strassen's product: %s; off takes the least memory",
		[]Choice[bool]{{"auto", false}, {"off", true}})
	set.Var(Parsed(&f.MaxMemory, "SIZE", memlimit.ParseSize), "max-memory", "refuse a job that needs more, like 8G (default: what the machine allows)")
	set.StringVar(&f.Trace, "trace", "", "record every task to `FILE`, for pluqpar trace or Perfetto")
	set.StringVar(&f.CPUProfile, "cpuprofile", "", "write a CPU profile, labelled by task kind, to `FILE`")
}

func parseKernel(name string) ([]tiles.Option, error) {
	set, err := tiles.ParseInstructionSet(name)
	if err != nil {
		return nil, err
	}
	if !slices.Contains(tiles.InstructionSets(), set) {
		return nil, fmt.Errorf("this machine runs only %s", strings.Join(InstructionSetNames(), ", "))
	}
	return []tiles.Option{tiles.WithKernel(set)}, nil
}

// InstructionSetNames lists the instruction sets that this machine runs.
func InstructionSetNames() []string {
	var names []string
	for _, set := range tiles.InstructionSets() {
		names = append(names, set.String())
	}
	return names
}

// RequireField returns the field of -p, for a command that reads no file.
func (f *Flags) RequireField() (tiles.Field, error) {
	if f.Field == (tiles.Field{}) {
		return f.Field, UsageErrorf("no modulus: %s", addModulus)
	}
	return f.Field, nil
}

// Origin is the printed index of the first row and column.
func (f *Flags) Origin() int {
	if f.OneBased {
		return 1
	}
	return 0
}
