package numa

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"unsafe"

	"golang.org/x/sys/unix"
)

// allowedNodes is read once: Place runs for every large allocation, and sysfs is slow.
var allowedNodes = sync.OnceValue(func() []Node { return detect().Nodes })

func place(memory []byte) {
	pages := wholePages(memory)
	_ = unix.Madvise(pages, unix.MADV_HUGEPAGE) // without it the pages are merely small
	spread(pages, allowedNodes())
}

func spread(pages []byte, nodes []Node) {
	if len(nodes) > 1 && !hasOwnPolicy() && interleave(pages, nodes) != nil {
		touchInTurn(pages, nodes)
	}
}

// hasOwnPolicy reports whether the user has said where memory goes, as numactl does. mbind would outrank that.
func hasOwnPolicy() bool {
	var mode int32
	_, _, errno := unix.Syscall6(unix.SYS_GET_MEMPOLICY, uintptr(unsafe.Pointer(&mode)), 0, 0, 0, 0, 0)
	return errno == 0 && mode != unix.MPOL_DEFAULT
}

// wholePages trims memory to page boundaries, so that no advice reaches a neighbouring object.
func wholePages(memory []byte) []byte {
	page := os.Getpagesize()
	memory = memory[min(bytesToBoundary(memory, page), len(memory)):]
	return memory[:len(memory)-len(memory)%page]
}

// bytesToBoundary returns the distance from the start of memory to a multiple of size, a power of two.
func bytesToBoundary(memory []byte, size int) int {
	return int(-uintptr(unsafe.Pointer(unsafe.SliceData(memory))) & uintptr(size-1))
}

// interleave has the kernel deal the pages out to the nodes. The kernel itself leaves out nodes
// that have no memory or are outside the cpuset.
func interleave(pages []byte, nodes []Node) error {
	ids := make([]int, len(nodes))
	for i, node := range nodes {
		ids[i] = node.ID
	}
	mask := maskOf(ids)
	maxNode := uintptr(len(mask))*unsafe.Sizeof(mask[0])*8 + 1 // the kernel reads one bit fewer than it is told
	_, _, errno := unix.Syscall6(unix.SYS_MBIND,
		uintptr(unsafe.Pointer(unsafe.SliceData(pages))), uintptr(len(pages)),
		unix.MPOL_INTERLEAVE, uintptr(unsafe.Pointer(&mask[0])), maxNode, 0)
	if errno != 0 {
		return os.NewSyscallError("mbind", errno)
	}
	return nil
}

// touchInTurn interleaves without mbind, which containers often forbid. A page is created on the
// node that first writes it, so a thread on each node writes that node's share of the huge pages.
func touchInTurn(pages []byte, nodes []Node) {
	var group sync.WaitGroup
	for turn, node := range nodes {
		group.Go(func() {
			restore, err := Pin(node.CPUs[0])
			if err != nil {
				return // this share goes to whichever worker writes it first
			}
			touchShare(pages, turn, len(nodes))
			_ = restore() // on failure the thread ends with this goroutine
		})
	}
	group.Wait()
}

// touchShare writes to each page of every turns-th huge page, without changing it.
func touchShare(pages []byte, turn, turns int) {
	skew := hugePage - bytesToBoundary(pages, hugePage)
	for at := 0; at < len(pages); at += os.Getpagesize() {
		if (at+skew)/hugePage%turns == turn {
			atomic.AddUint32((*uint32)(unsafe.Pointer(&pages[at])), 0)
		}
	}
}

// placementLimits says which parts of Place do not work here.
func placementLimits(t *Topology) []string {
	var limits []string
	mode, err := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	if err != nil || strings.Contains(string(mode), "[never]") {
		limits = append(limits, "transparent huge pages are not offered: large blocks use small pages")
	}
	if len(t.Nodes) > 1 && !hasOwnPolicy() {
		if err := probeInterleave(t.Nodes); err != nil {
			limits = append(limits, fmt.Sprintf("the system refuses to interleave memory (%v): pages are placed by first touch", err))
		}
	}
	return limits
}

// probeInterleave tries mbind on a page of its own, so that no policy is left on the heap.
func probeInterleave(nodes []Node) error {
	page, err := unix.Mmap(-1, 0, os.Getpagesize(), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return os.NewSyscallError("mmap", err)
	}
	defer func() { _ = unix.Munmap(page) }()
	return interleave(page, nodes)
}
