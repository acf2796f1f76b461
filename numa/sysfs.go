package numa

import (
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"
)

// maxID bounds CPU and node numbers, far above any kernel's limit.
const maxID = 1 << 20

// sysfs reads a tree laid out like /sys/devices/system.
type sysfs struct{ root fs.FS }

func (s sysfs) text(path string) (string, error) {
	data, err := fs.ReadFile(s.root, path)
	return strings.TrimSpace(string(data)), err
}

func (s sysfs) number(path string) (int, error) {
	text, err := s.text(path)
	if err != nil {
		return 0, err
	}
	return strconv.Atoi(text)
}

func (s sysfs) list(path string) ([]int, error) {
	text, err := s.text(path)
	if err != nil {
		return nil, err
	}
	return parseList(text)
}

// lowest returns the first member of a list, which names the group, and whether it has one.
func (s sysfs) lowest(path string) (int, bool) {
	ids, err := s.list(path)
	if err != nil || len(ids) == 0 {
		return 0, false
	}
	return ids[0], true
}

// parseList expands the kernel's list notation, as in "0-3,8", into increasing numbers.
func parseList(text string) ([]int, error) {
	if text == "" {
		return nil, nil
	}
	var ids []int
	for part := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(part, "-")
		if !isRange {
			to = from
		}
		first, errFirst := strconv.Atoi(from)
		last, errLast := strconv.Atoi(to)
		if errFirst != nil || errLast != nil || first > last || last >= maxID {
			return nil, fmt.Errorf("%q is not a list of numbers and ranges", text)
		}
		for id := first; id <= last; id++ {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids), nil
}

// cache is a data or unified cache of one CPU.
type cache struct {
	level int
	dir   string
}

// dataCaches lists the caches through which a CPU reads data, lowest level first.
func (s sysfs) dataCaches(cpu int) []cache {
	var caches []cache
	for index := 0; ; index++ {
		dir := fmt.Sprintf("cpu/cpu%d/cache/index%d", cpu, index)
		level, err := s.number(dir + "/level")
		if err != nil {
			slices.SortFunc(caches, func(a, b cache) int { return a.level - b.level })
			return caches
		}
		if kind, _ := s.text(dir + "/type"); kind != "Instruction" {
			caches = append(caches, cache{level, dir})
		}
	}
}

// cacheSizes returns the sizes that sysfs gives for one CPU, and 0 for the others.
func (s sysfs) cacheSizes(cpu int) CacheSizes {
	var sizes CacheSizes
	byLevel := map[int]*int{1: &sizes.L1, 2: &sizes.L2, 3: &sizes.L3}
	for _, c := range s.dataCaches(cpu) {
		text, _ := s.text(c.dir + "/size")
		digits, inKiB := strings.CutSuffix(text, "K")
		kib, err := strconv.Atoi(digits)
		if size := byLevel[c.level]; size != nil && inKiB && err == nil {
			*size = min(kib, largestCaches.L3>>10) << 10
		}
	}
	return sizes
}
