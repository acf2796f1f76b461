//go:build !linux

package crew

// parentCPUs is unknown here.
func parentCPUs() int { return 0 }
