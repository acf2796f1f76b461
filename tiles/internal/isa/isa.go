// Package isa says which vector instructions this process may use.
package isa

import (
	"runtime"

	"github.com/klauspost/cpuid/v2"
	"golang.org/x/sys/cpu"
)

// Set is a family of vector instructions.
type Set int

// On one architecture, a later set includes the earlier ones.
const (
	Portable Set = iota
	AVX2         // with FMA and BMI2
	AVX512       // F, DQ, BW and VL
	NEON
)

// Usable reports whether kernels for the set are built in and run on this CPU.
// Package cpuid has already checked that the system saves the set's registers.
func (s Set) Usable() bool {
	switch s {
	case Portable:
		return true
	case AVX2:
		return assembly && runtime.GOARCH == "amd64" && cpuid.CPU.Supports(cpuid.AVX2, cpuid.FMA3, cpuid.BMI2)
	case AVX512:
		// Up to macOS 12.1 a signal corrupts the mask registers. Only package cpu knows that.
		return AVX2.Usable() && cpu.X86.HasAVX512F && cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512DQ, cpuid.AVX512BW, cpuid.AVX512VL)
	case NEON:
		return assembly && runtime.GOARCH == "arm64"
	}
	return false
}
