//go:build (!amd64 && !arm64) || purego

package kernel

func vectorKernels() []candidate { return nil }

func vectorRows(int) (subtractFunc, shuffleFunc) { return nil, nil }

func vectorDots(_, _ *int64, _, _, _ *int16, _, _ int) {
	panic("kernel: this build has no vector code")
}
