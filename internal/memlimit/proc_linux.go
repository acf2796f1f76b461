package memlimit

import (
	"io/fs"
	"strconv"
	"strings"

	"github.com/pluqpar/pluqpar/internal/cgroup"
)

// readProc reads the machine's memory and the cgroup limits below root.
func readProc(root fs.FS) system {
	info := readKilobytes(root, "proc/meminfo")
	s := system{installed: info["MemTotal"] + info["SwapTotal"]}
	if available, ok := info["MemAvailable"]; ok {
		s.available = available + info["SwapFree"]
	}
	for _, m := range cgroup.MemoryLimits(root) {
		s.caps = append(s.caps, Limit{m.Limit, "the cgroup"})
		if m.Used > 0 {
			s.left = append(s.left, Limit{leftOf(m.Limit, m.Used), "the cgroup's free memory"})
		}
	}
	return s
}

// readKilobytes returns, in bytes, the values of lines like "MemTotal: 512 kB".
func readKilobytes(root fs.FS, name string) map[string]uint64 {
	values := map[string]uint64{}
	content, _ := fs.ReadFile(root, name)
	for line := range strings.Lines(string(content)) {
		if fields := strings.Fields(line); len(fields) == 3 && fields[2] == "kB" {
			if n, err := strconv.ParseUint(fields[1], 10, 64); err == nil {
				values[strings.TrimSuffix(fields[0], ":")] = n << 10
			}
		}
	}
	return values
}
