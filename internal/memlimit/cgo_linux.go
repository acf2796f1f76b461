//go:build cgo

package memlimit

// threadBytes is the address space that glibc takes for a thread: a stack and
// a malloc arena. The command links glibc if built with cgo, since pflag imports net.
const threadBytes = (8 + 64) << 20
