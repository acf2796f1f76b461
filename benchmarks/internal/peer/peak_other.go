//go:build !unix

package peer

import "os"

func peakBytes(*os.ProcessState) uint64 { return 0 }
