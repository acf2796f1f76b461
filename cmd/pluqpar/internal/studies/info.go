package studies

import (
	"context"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/klauspost/cpuid/v2"
	"github.com/spf13/cobra"

	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/cli"
	"github.com/pluqpar/pluqpar/cmd/pluqpar/internal/mpi"
	"github.com/pluqpar/pluqpar/internal/memlimit"
	"github.com/pluqpar/pluqpar/numa"
	"github.com/pluqpar/pluqpar/tiles"
)

// Info is the command that describes the machine.
func Info(a *cli.App) *cobra.Command {
	return &cobra.Command{
		Use:   "info",
		Short: "Describe this machine, and with -p the kernel and its tile sizes",
		Example: `  pluqpar info
  pluqpar info -p 1009 --json`,
		Args: cli.Takes(),
		RunE: a.Run(func(context.Context, []string) error { return info(a) }),
	}
}

type infoReport struct {
	Version   string      `json:"version"`
	MPI       string      `json:"mpi,omitzero"`
	Processor string      `json:"processor"`
	Nodes     int         `json:"nodes"`
	Cores     int         `json:"cores"`
	CPUs      int         `json:"cpus"`
	Caches    cacheReport `json:"caches"`
	Memory    uint64      `json:"memory"`
	MemoryBy  string      `json:"memory_limited_by"`
	Workers   int         `json:"workers"`
	Kernels   []string    `json:"kernels"`
	Degraded  []string    `json:"degraded"`
	Modulus   cli.Element `json:"modulus,omitzero"`
	Kernel    string      `json:"kernel,omitzero"`
	Tiles     tileReport  `json:"tiles,omitzero"`
}

type cacheReport struct {
	L1 int `json:"l1"`
	L2 int `json:"l2"`
	L3 int `json:"l3"`
}

type tileReport struct {
	Name      string `json:"micro_kernel"`
	EntryBits int    `json:"entry_bits"`
	MR        int    `json:"mr"`
	NR        int    `json:"nr"`
	KC        int    `json:"kc"`
	NC        int    `json:"nc"`
}

func info(a *cli.App) error {
	r, err := describe(a)
	if err != nil {
		return err
	}
	return a.Print(r)
}

func describe(a *cli.App) (infoReport, error) {
	machine, limit := numa.Detect(), a.Budget.Limit()
	r := infoReport{
		Version: a.Version, MPI: mpi.Library(), Processor: strings.TrimSpace(cpuid.CPU.BrandName),
		Nodes: len(machine.Nodes), Cores: machine.Cores(), CPUs: len(machine.CPUs),
		Caches: cacheReport(numa.Caches()), Memory: limit.Bytes, MemoryBy: limit.Source,
		Workers: a.Pool.Workers(), Kernels: cli.InstructionSetNames(),
		Degraded: append([]string{}, machine.Degraded...),
	}
	if field := a.Flags.Field; field != (tiles.Field{}) {
		k, err := tiles.DescribeKernel(field, a.TilesOptions()...)
		if err != nil {
			return r, err
		}
		r.Modulus, r.Kernel = cli.Element(field.Modulus()), k.InstructionSet.String()
		r.Tiles = tileReport{k.Name, field.Bits(), k.MR, k.NR, k.KC, k.NC}
	}
	return r, nil
}

func (r infoReport) WriteText(out io.Writer) {
	size := func(bytes int) string { return memlimit.FormatSize(uint64(bytes)) }
	w := tabwriter.NewWriter(out, 0, 0, 1, ' ', 0)
	fmt.Fprintf(w, "version:\t%s\n", r.Version)
	if r.MPI != "" {
		fmt.Fprintf(w, "mpi:\t%s\n", r.MPI)
	}
	if r.Processor != "" {
		fmt.Fprintf(w, "processor:\t%s\n", r.Processor)
	}
	fmt.Fprintf(w, "nodes:\t%d\ncores:\t%d\ncpus:\t%d\n", r.Nodes, r.Cores, r.CPUs)
	fmt.Fprintf(w, "caches:\tL1 %s, L2 %s, L3 %s\n", size(r.Caches.L1), size(r.Caches.L2), size(r.Caches.L3))
	fmt.Fprintf(w, "memory:\t%s, set by %s\n", memlimit.FormatSize(r.Memory), r.MemoryBy)
	fmt.Fprintf(w, "workers:\t%d\nkernels:\t%s\n", r.Workers, strings.Join(r.Kernels, " "))
	if t := r.Tiles; r.Modulus != 0 {
		fmt.Fprintf(w, "modulus:\t%d, in %d-bit entries\n", r.Modulus, t.EntryBits)
		fmt.Fprintf(w, "kernel:\t%s (%s)\n", r.Kernel, t.Name)
		fmt.Fprintf(w, "tiles:\tMR %d, NR %d, KC %d, NC %d\n", t.MR, t.NR, t.KC, t.NC)
	}
	for _, sentence := range r.Degraded {
		fmt.Fprintf(w, "degraded:\t%s\n", sentence)
	}
	_ = w.Flush() // out keeps the error
}
