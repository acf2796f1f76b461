package memlimit

import "golang.org/x/sys/unix"

func probeSystem() system {
	installed, _ := unix.SysctlUint64("hw.memsize") // zero, for unknown, on failure
	return system{installed: installed}
}
