//go:build (!amd64 && !arm64) || purego

package kernel

func vectorKernels() []candidate { return nil }

func vectorRows(int) (subtractFunc, shuffleFunc) { return nil, nil }
