package sched

import "golang.org/x/sys/unix"

// yieldCPU lets another thread have this CPU, if one is waiting for it. On a busy
// machine that may be the very worker whose tasks the caller is spinning for.
func yieldCPU() { _, _, _ = unix.RawSyscall(unix.SYS_SCHED_YIELD, 0, 0, 0) }
