package numa

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// kernelAffinity asks the kernel for this thread's CPUs by another way than the package does.
func kernelAffinity() []int {
	status := must(os.ReadFile("/proc/thread-self/status"))
	return must(parseList(string(regexp.MustCompile(`Cpus_allowed_list:\s*(\S+)`).FindSubmatch(status)[1])))
}

func skipIfDegraded(t *testing.T, word string) {
	t.Helper()
	for _, reason := range Detect().Degraded {
		if strings.Contains(reason, word) {
			t.Skip(reason)
		}
	}
}

func TestPinAndRestoreReachTheKernel(t *testing.T) {
	skipIfDegraded(t, "unpinned")
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	before, all := kernelAffinity(), order(Detect())
	expect(t, "CPU count", len(all), runtime.NumCPU())
	for _, cpu := range all[:min(len(all), 4)] {
		restore := must(Pin(cpu))
		expect(t, "pinned", kernelAffinity(), []int{cpu})
		expect(t, "detected from a pinned thread", order(Detect()), all)
		expect(t, "restore", restore(), nil)
		expect(t, "second restore", restore(), nil)
		expect(t, "restored", kernelAffinity(), before)
	}
}

func TestPinToAMissingCPUChangesNothing(t *testing.T) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	before := kernelAffinity()
	for _, cpu := range []int{-1, 60000, maxID} {
		if _, err := Pin(cpu); err == nil || !strings.Contains(err.Error(), fmt.Sprint(cpu)) {
			t.Errorf("Pin(%d) gave %v, want an error that names the CPU", cpu, err)
		}
		expect(t, "affinity", kernelAffinity(), before)
	}
}

func TestMasksHoldCPUsFrom1024Up(t *testing.T) {
	ids := []int{0, 63, 64, 1023, 1024, 8191}
	expect(t, "members", members(maskOf(ids)), ids)
}

// mapped returns fresh pages, and a function that gives the kernel's account of them in a /proc file.
func mapped(t *testing.T, size int) (pages []byte, account func(file string) string) {
	t.Helper()
	const margin = 1 << 16 // keeps the block from merging with a neighbour that has the same advice
	whole := must(unix.Mmap(-1, 0, size+2*margin, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON))
	t.Cleanup(func() { _ = unix.Munmap(whole) })
	pages = whole[margin : margin+size]
	return pages, func(file string) string {
		_, rest, _ := strings.Cut(string(must(os.ReadFile("/proc/self/"+file))), fmt.Sprintf("\n%08x", uintptr(unsafe.Pointer(&pages[0]))))
		return rest
	}
}

func TestPlaceAsksForHugePages(t *testing.T) {
	skipIfDegraded(t, "huge pages")
	advised := func(advise func([]byte)) bool {
		pages, account := mapped(t, 4*hugePage)
		advise(pages)
		return strings.Contains(regexp.MustCompile(`VmFlags:.*`).FindString(account("smaps")), " hg")
	}
	if !advised(func(pages []byte) { _ = unix.Madvise(pages, unix.MADV_HUGEPAGE) }) {
		t.Skip("advice does not reach the kernel, as under an emulator")
	}
	expect(t, "huge pages after Place", advised(Place), true)
}

func TestInterleaveReachesTheKernel(t *testing.T) {
	nodes := Detect().Nodes
	if err := probeInterleave(nodes); err != nil {
		t.Skip(err)
	}
	pages, account := mapped(t, 2*hugePage)
	expect(t, "interleave", interleave(pages, nodes), nil)
	if line, _, _ := strings.Cut(account("numa_maps"), "\n"); !strings.HasPrefix(line, " interleave:") {
		t.Errorf("the block's policy is %q", line)
	}
}

func TestTheUsersMemoryPolicyStands(t *testing.T) {
	node := Detect().Nodes[0]
	if err := probeInterleave([]Node{node}); err != nil || hasOwnPolicy() {
		t.Skip("the policy cannot be chosen here:", err)
	}
	runtime.LockOSThread() // a policy is a thread's, and this one ends with the test
	interleaved := func() bool {
		pages, account := mapped(t, 2*hugePage)
		spread(pages, []Node{node, node})
		return strings.HasPrefix(account("numa_maps"), " interleave:")
	}
	expect(t, "interleaved by default", interleaved(), true)
	var mask unix.CPUSet
	mask.Set(node.ID)
	for _, policy := range []int{unix.MPOL_BIND, unix.MPOL_PREFERRED} {
		expect(t, "set_mempolicy", unix.SetMemPolicy(policy, &mask), nil)
		expect(t, "interleaved against a policy", interleaved(), false)
	}
}

func TestFirstTouchCreatesEveryPage(t *testing.T) {
	skipIfDegraded(t, "unpinned")
	pages, _ := mapped(t, 3*hugePage)
	node := Detect().Nodes[0]
	touchInTurn(pages, []Node{node, node, node})
	resident := make([]byte, len(pages)/os.Getpagesize())
	_, _, errno := unix.Syscall(unix.SYS_MINCORE,
		uintptr(unsafe.Pointer(&pages[0])), uintptr(len(pages)), uintptr(unsafe.Pointer(&resident[0])))
	expect(t, "mincore", errno, 0)
	expect(t, "first absent page", slices.IndexFunc(resident, func(b byte) bool { return b&1 == 0 }), -1)
}

func TestPlacementKeepsTheContents(t *testing.T) {
	memory := make([]byte, 3*hugePage)
	must(rand.NewChaCha8([32]byte{}).Read(memory))
	want := bytes.Clone(memory)
	node := Detect().Nodes[0]
	for _, block := range [][]byte{nil, memory[:1], memory[3 : len(memory)-5], memory} {
		Place(block)
		touchInTurn(wholePages(block), []Node{node, node})
	}
	expect(t, "unchanged", bytes.Equal(memory, want), true)
}
