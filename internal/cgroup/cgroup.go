// Package cgroup reads the limits that Linux's control groups, of either
// version, put on this process. Where there are none it finds no limit.
package cgroup

import (
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A group is one folder of a hierarchy. Its limits bind all the groups below it, together.
type group struct {
	root fs.FS
	dir  string
	v2   bool
}

// lineage returns this process's group and its ancestors, nearest first, under
// each mount that may have the controller. Root is laid out like "/".
func lineage(root fs.FS, controller string) (groups []group) {
	for _, line := range readLines(root, "proc/self/mountinfo") {
		mount := strings.Split(line, " ") // see proc_pid_mountinfo(5)
		dash := slices.Index(mount, "-")
		if dash < 5 || len(mount) < dash+4 {
			continue
		}
		var own string
		kind, options := mount[dash+1], mount[dash+3]
		switch {
		case kind == "cgroup2":
			own = ownPath(root, "")
		case kind == "cgroup" && listHas(options, controller):
			own = ownPath(root, controller)
		default:
			continue
		}
		// In a container the mount may show only a subtree of the hierarchy.
		subtree, mountPoint := strings.TrimSuffix(unescape(mount[3]), "/"), unescape(mount[4])
		below, inside := strings.CutPrefix(own+"/", subtree+"/")
		if !inside {
			below = ""
		}
		for below = path.Clean("/" + below); ; below = path.Dir(below) {
			groups = append(groups, group{root, path.Join(".", mountPoint, below), kind == "cgroup2"})
			if below == "/" {
				break
			}
		}
	}
	return groups
}

// ownPath returns this process's path in the hierarchy that has the
// controller. Version 2 has an empty list of controllers.
func ownPath(root fs.FS, controller string) string {
	for _, line := range readLines(root, "proc/self/cgroup") {
		if fields := strings.SplitN(line, ":", 3); len(fields) == 3 && listHas(fields[1], controller) {
			return fields[2]
		}
	}
	return ""
}

var octalEscape = regexp.MustCompile(`\\[0-3][0-7]{2}`)

// unescape restores the spaces, tabs, newlines and backslashes of a path in mountinfo.
func unescape(field string) string {
	return octalEscape.ReplaceAllStringFunc(field, func(escape string) string {
		code, _ := strconv.ParseUint(escape[1:], 8, 8)
		return string([]byte{byte(code)})
	})
}

func listHas(list, item string) bool { return slices.Contains(strings.Split(list, ","), item) }

// numbers returns the numbers that a file starts with. "max" and -1, which mean no limit, are none.
func (g group) numbers(file string) (numbers []uint64) {
	content, _ := fs.ReadFile(g.root, path.Join(g.dir, file))
	for field := range strings.FieldsSeq(string(content)) {
		n, err := strconv.ParseUint(field, 10, 64)
		if err != nil {
			break
		}
		numbers = append(numbers, n)
	}
	return numbers
}

// table returns the values of lines like "inactive_file 4096".
func (g group) table(file string) map[string]uint64 {
	values := map[string]uint64{}
	for _, line := range readLines(g.root, path.Join(g.dir, file)) {
		key, value, _ := strings.Cut(line, " ")
		if n, err := strconv.ParseUint(value, 10, 64); err == nil {
			values[key] = n
		}
	}
	return values
}

// readLines returns no lines for a file that cannot be read.
func readLines(root fs.FS, name string) []string {
	content, _ := fs.ReadFile(root, name)
	return strings.FieldsFunc(string(content), func(r rune) bool { return r == '\n' })
}
