package numa

import (
	"fmt"
	"runtime"
)

// Pin locks the calling goroutine to its thread, and that thread to one CPU. The same goroutine
// undoes both by calling restore; later calls of restore do nothing. If Pin fails, nothing has changed.
//
// If restore fails the goroutine stays locked, so that the thread ends with it and no other
// goroutine inherits the narrowed mask.
func Pin(cpu int) (restore func() error, err error) {
	if cpu < 0 || cpu >= maxID {
		return nil, fmt.Errorf("numa: pin to CPU %d: no such CPU", cpu)
	}
	runtime.LockOSThread()
	saved, err := threadAffinity()
	if err == nil {
		err = setThreadAffinity([]int{cpu})
	}
	if err != nil {
		runtime.UnlockOSThread()
		return nil, fmt.Errorf("numa: pin to CPU %d: %w", cpu, err)
	}
	restored := false
	return func() error {
		if restored {
			return nil
		}
		if err := setThreadAffinity(saved); err != nil {
			return fmt.Errorf("numa: restore the thread's affinity: %w", err)
		}
		restored = true
		runtime.UnlockOSThread()
		return nil
	}, nil
}
