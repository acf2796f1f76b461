package memlimit

import (
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"
)

// readProc reads the machine's memory and the cgroup limits below root.
func readProc(root fs.FS) system {
	info := readKilobytes(root, "proc/meminfo")
	s := system{installed: info["MemTotal"] + info["SwapTotal"]}
	if available, ok := info["MemAvailable"]; ok {
		s.available = available + info["SwapFree"]
	}
	for _, line := range readLines(root, "proc/self/mountinfo") {
		s.caps = append(s.caps, cgroupLimits(root, strings.Fields(line))...)
	}
	return s
}

// cgroupLimits returns the limits of this process's cgroup and its ancestors
// under one mount, given as the fields of a line of mountinfo (see proc(5)).
func cgroupLimits(root fs.FS, mount []string) []Limit {
	dash := slices.Index(mount, "-")
	if dash < 5 || len(mount) < dash+4 {
		return nil
	}
	var controller, file string
	switch kind, options := mount[dash+1], mount[dash+3]; {
	case kind == "cgroup2":
		file = "memory.max"
	case kind == "cgroup" && listHas(options, "memory"):
		controller, file = "memory", "memory.limit_in_bytes"
	default:
		return nil
	}
	// In a container the mount may show only a subtree of the hierarchy.
	subtree, mountPoint := strings.TrimSuffix(mount[3], "/"), mount[4]
	group, inside := strings.CutPrefix(ownCgroup(root, controller)+"/", subtree+"/")
	if !inside {
		group = ""
	}
	var limits []Limit
	for group = path.Clean("/" + group); ; group = path.Dir(group) {
		for _, line := range readLines(root, path.Join(".", mountPoint, group, file)) {
			if bytes, err := strconv.ParseUint(line, 10, 64); err == nil { // else "max"
				limits = append(limits, Limit{bytes, "the cgroup"})
			}
		}
		if group == "/" {
			return limits
		}
	}
}

// ownCgroup returns this process's path in the hierarchy that has the
// controller. Version 2 has an empty list of controllers.
func ownCgroup(root fs.FS, controller string) string {
	for _, line := range readLines(root, "proc/self/cgroup") {
		if fields := strings.SplitN(line, ":", 3); len(fields) == 3 && listHas(fields[1], controller) {
			return fields[2]
		}
	}
	return ""
}

func listHas(list, item string) bool { return slices.Contains(strings.Split(list, ","), item) }

// readKilobytes returns, in bytes, the values of lines like "MemTotal: 512 kB".
func readKilobytes(root fs.FS, name string) map[string]uint64 {
	values := map[string]uint64{}
	for _, line := range readLines(root, name) {
		if fields := strings.Fields(line); len(fields) == 3 && fields[2] == "kB" {
			if n, err := strconv.ParseUint(fields[1], 10, 64); err == nil {
				values[strings.TrimSuffix(fields[0], ":")] = n << 10
			}
		}
	}
	return values
}

// readLines returns no lines for a file that cannot be read.
func readLines(root fs.FS, name string) []string {
	content, _ := fs.ReadFile(root, name)
	return strings.FieldsFunc(string(content), func(r rune) bool { return r == '\n' })
}
