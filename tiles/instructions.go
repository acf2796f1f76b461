package tiles

import (
	"fmt"
	"runtime"
	"slices"

	"github.com/pluqpar/pluqpar/tiles/internal/block"
	"github.com/pluqpar/pluqpar/tiles/internal/gf2"
	"github.com/pluqpar/pluqpar/tiles/internal/isa"
	"github.com/pluqpar/pluqpar/tiles/internal/words"
)

// InstructionSet is a family of vector instructions that kernels are written for.
type InstructionSet int

// The instruction sets. Portable is plain Go.
const (
	Portable = InstructionSet(isa.Portable)
	AVX2     = InstructionSet(isa.AVX2)
	AVX512   = InstructionSet(isa.AVX512)
	NEON     = InstructionSet(isa.NEON)
)

var setNames = []string{Portable: "portable", AVX2: "avx2", AVX512: "avx512", NEON: "neon"}

// String returns "portable", "avx2", "avx512" or "neon".
func (s InstructionSet) String() string {
	if s < 0 || int(s) >= len(setNames) {
		return fmt.Sprintf("InstructionSet(%d)", int(s))
	}
	return setNames[s]
}

// ParseInstructionSet is the inverse of [InstructionSet.String].
func ParseInstructionSet(name string) (InstructionSet, error) {
	if i := slices.Index(setNames, name); i >= 0 {
		return InstructionSet(i), nil
	}
	return 0, fmt.Errorf("no instruction set is called %q: use portable, avx2, avx512 or neon", name)
}

// InstructionSets returns those that this build can use on this CPU, the best last.
func InstructionSets() (usable []InstructionSet) {
	for s := range InstructionSet(len(setNames)) {
		if isa.Set(s).Usable() {
			usable = append(usable, s)
		}
	}
	return usable
}

// KernelInfo describes the kernel that multiplies over a field.
type KernelInfo struct {
	InstructionSet InstructionSet
	Name           string // for people; it may change
	MR, NR         int    // rows and columns of C held in registers
	KC, NC         int    // rows and columns of B packed at a time, sized for the caches
}

// DescribeKernel returns the kernel that operations with these options use.
func DescribeKernel(f Field, options ...Option) (KernelInfo, error) {
	arithmetic, err := newSettings(options).chooseKernel(f)
	if err != nil {
		return KernelInfo{}, err
	}
	s := arithmetic.Shape()
	return KernelInfo{InstructionSet(s.Set), s.Name, s.MR, s.NR, s.KC, s.NC}, nil
}

var usableSets = InstructionSets()

func (s *settings) chooseKernel(f Field) (block.Arithmetic, error) {
	if f == (Field{}) {
		return nil, errNoField
	}
	highest, err := s.chooseSet()
	if err != nil {
		return nil, err
	}
	if f.Bits() == 1 {
		return gf2.New(highest), nil
	}
	return words.New(f.modulus, highest), nil
}

func (s *settings) chooseSet() (isa.Set, error) {
	if s.limited && !s.highest.native() {
		return 0, fmt.Errorf("%s has no instruction set %v", runtime.GOARCH, s.highest)
	}
	highest := isa.Portable
	for _, set := range usableSets {
		if !s.limited || set <= s.highest {
			highest = isa.Set(set)
		}
	}
	return highest, nil
}

// native reports whether the set belongs to this architecture.
func (s InstructionSet) native() bool {
	switch s {
	case AVX2, AVX512:
		return runtime.GOARCH == "amd64"
	case NEON:
		return runtime.GOARCH == "arm64"
	}
	return s == Portable
}
