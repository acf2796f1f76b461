//go:build !linux

package sched

func yieldCPU() {}
