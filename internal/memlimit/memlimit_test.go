package memlimit

import (
	"math"
	"testing"
)

func TestParseSize(t *testing.T) {
	for text, want := range map[string]uint64{
		"1": 1, "010": 10, "17B": 17, "2k": 2048, "2kB": 2000, "512M": 512 << 20, "512 MiB": 512 << 20, "4Gi": 4 << 30,
		"1.5G": 3 << 29, "8GB": 8e9, "1T": 1 << 40, "18446744073709551615": math.MaxUint64,
	} {
		if got, err := ParseSize(text); got != want || err != nil {
			t.Errorf("ParseSize(%q) = %d, %v; want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"", "0", "0.5", "-1", "G", "1X", "1,5G", "1e9", "16E", "1iB", "1GG"} {
		if got, err := ParseSize(text); err == nil {
			t.Errorf("ParseSize(%q) = %d", text, got)
		}
	}
}

func TestFormatSize(t *testing.T) {
	for bytes, want := range map[uint64]string{
		0: "0 bytes", 1023: "1023 bytes", 1536: "1.5 KiB", 1<<20 - 1: "1 MiB", math.MaxUint64: "16 EiB",
	} {
		if got := FormatSize(bytes); got != want {
			t.Errorf("FormatSize(%d) = %q, want %q", bytes, got, want)
		}
	}
}

func TestTightestLimitWins(t *testing.T) {
	const mib = 1 << 20
	machine := system{installed: 1000 * mib, available: 500 * mib}
	confined := system{installed: 1000 * mib, caps: []Limit{{}, {100 * mib, "cap"}}}
	for _, c := range []struct {
		system  system
		request uint64
		want    Limit
	}{
		{machine, 0, Limit{500*mib - Overhead, "this machine's free memory"}},
		{machine, 10, Limit{10, "request"}},
		{machine, 700 * mib, Limit{700 * mib, "request"}},
		{machine, 2000 * mib, Limit{1000*mib - Overhead, "this machine"}},
		{confined, 700 * mib, Limit{50 * mib, "cap"}},
		{system{}, 0, Limit{maxHeap - Overhead, "the address space"}},
	} {
		if got := c.system.tightest(Limit{c.request, "request"}); got != c.want {
			t.Errorf("%+v with a request of %d gives %v, want %v", c.system, c.request, got, c.want)
		}
	}
}

func TestBudget(t *testing.T) {
	b := NewBudget(Limit{2048, "the test"})
	if err := b.Reserve("A", 2000); err != nil {
		t.Fatal(err)
	}
	const want = "not enough memory: B needs 49 bytes, making 2049 bytes (2 KiB) in all, but the test allows 2048 bytes (2 KiB)"
	if err := b.Reserve("B", 49); err == nil || err.Error() != want {
		t.Errorf("one byte too many gave %v", err)
	}
	if b.Reserve("C", math.MaxUint64) == nil || b.Left() != 48 {
		t.Errorf("refusals left %d bytes, want 48", b.Left())
	}
	b.Release(2000)
	if err := b.Reserve("D", 2048); err != nil {
		t.Error(err)
	}
}

func TestGarbageStaysASmallShare(t *testing.T) {
	for live := uint64(minHeap); live < 1<<45; live *= 3 {
		garbage := live * uint64(gcPercent(live)) / 100
		if garbage < minGarbage/2 || garbage > minGarbage+live/garbageShare {
			t.Errorf("%d live bytes may gather %d of garbage", live, garbage)
		}
	}
}
