package isa

import (
	"testing"

	"github.com/klauspost/cpuid/v2"
	"golang.org/x/sys/cpu"
)

func TestAVX512NeedsASystemThatKeepsItsRegisters(t *testing.T) {
	if !AVX2.Usable() {
		t.Skip("no x86 assembly")
	}
	defer func(processor cpuid.CPUInfo, safe bool) { cpuid.CPU, cpu.X86.HasAVX512F = processor, safe }(cpuid.CPU, cpu.X86.HasAVX512F)
	cpuid.CPU.Enable(cpuid.AVX512F, cpuid.AVX512DQ, cpuid.AVX512BW, cpuid.AVX512VL)
	for _, safe := range []bool{true, false} { // false is how macOS 12.0 and 12.1 appear
		if cpu.X86.HasAVX512F = safe; AVX512.Usable() != safe {
			t.Errorf("with a system that is safe = %v, AVX-512 is usable = %v", safe, !safe)
		}
	}
}
