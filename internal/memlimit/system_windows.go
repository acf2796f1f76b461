package memlimit

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

// memoryStatus is MEMORYSTATUSEX.
type memoryStatus struct {
	length, _                    uint32
	_, _                         uint64 // physical memory
	totalCommit, availableCommit uint64 // physical memory and page files
	_, _, _                      uint64 // address space
}

func probeSystem() system {
	query := windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")
	status := memoryStatus{length: uint32(unsafe.Sizeof(memoryStatus{}))}
	if query.Find() == nil {
		_, _, _ = query.Call(uintptr(unsafe.Pointer(&status))) // leaves zeros, for unknown, on failure
	}
	return system{installed: status.totalCommit, available: status.availableCommit}
}
