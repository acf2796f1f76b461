//go:build !race

package block

// DeclareRead does nothing without the race detector.
func DeclareRead(Block, int) {}

// DeclareWrite does nothing without the race detector.
func DeclareWrite(Block, int) {}
