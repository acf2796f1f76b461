//go:build !linux && !darwin && !windows

package memlimit

func probeSystem() system { return system{} }
