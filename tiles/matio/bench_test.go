package matio_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio"
)

// uniform returns a matrix over GF(1009).
func uniform(rows, cols int) *tiles.Matrix {
	rng := rand.New(rand.NewPCG(1, 2))
	a, row := must(tiles.NewMatrix(gf(1009), rows, cols)), make([]uint64, cols)
	for i := range rows {
		for j := range row {
			row[j] = rng.Uint64()
		}
		a.WriteRow(i, 0, row)
	}
	return a
}

func saved(b *testing.B, rows, cols int, format matio.Format) (path string) {
	path = filepath.Join(b.TempDir(), "matrix")
	must(0, matio.WriteFile(path, uniform(rows, cols), format))
	b.SetBytes(must(os.Stat(path)).Size())
	return path
}

// BenchmarkReadRows times reading against `LC_ALL=C wc -w`, in turn. The
// targets: x-wc at most 2, ns/entry the same at both sizes, and peak-MB under
// twice matrix-MB plus 64.
func BenchmarkReadRows(b *testing.B) {
	const cols = 5000
	for _, rows := range []int{500, 5000} {
		for _, via := range []string{"file", "pipe"} {
			b.Run(fmt.Sprintf("%dx%d/%s", rows, cols, via), func(b *testing.B) {
				path := saved(b, rows, cols, matio.Rows)
				var counting time.Duration
				var peak float64
				for b.Loop() {
					b.StopTimer()
					counting += timeWordCount(b, path)
					debug.FreeOSMemory()
					resetPeak()
					file := must(os.Open(path))
					var input io.Reader = file
					if via == "pipe" {
						input = struct{ io.Reader }{file}
					}
					b.StartTimer()
					must(matio.Read(input, gf(1009)))
					must(0, file.Close())
					peak = max(peak, peakMegabytes())
				}
				b.ReportMetric(float64(b.Elapsed())/float64(counting), "x-wc")
				b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(rows*cols), "ns/entry")
				b.ReportMetric(float64(must(tiles.MatrixBytes(gf(1009), rows, cols)))/1e6, "matrix-MB")
				if peak > 0 {
					b.ReportMetric(peak, "peak-MB")
				}
			})
		}
	}
}

func timeWordCount(b *testing.B, path string) time.Duration {
	command := exec.Command("wc", "-w", path)
	command.Env = []string{"LC_ALL=C"}
	start := time.Now()
	if err := command.Run(); err != nil {
		b.Skip("needs wc:", err)
	}
	return time.Since(start)
}

// resetPeak has Linux forget the most memory that the process has held.
func resetPeak() { _ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) }

// peakMegabytes returns the most resident memory since resetPeak, or 0 if unknown.
func peakMegabytes() float64 {
	status, _ := os.ReadFile("/proc/self/status")
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kibibytes float64
	_, _ = fmt.Sscan(rest, &kibibytes)
	return kibibytes * 1024 / 1e6
}

const side = 2000

func BenchmarkRead(b *testing.B) {
	for _, format := range writable {
		b.Run(format.String(), func(b *testing.B) {
			path := saved(b, side, side, format)
			for b.Loop() {
				must(matio.ReadFile(path, gf(1009)))
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/(side*side), "ns/entry")
		})
	}
}

func BenchmarkWrite(b *testing.B) {
	a := uniform(side, side)
	for _, format := range writable {
		b.Run(format.String(), func(b *testing.B) {
			b.SetBytes(int64(len(written(a, format))))
			for b.Loop() {
				must(0, matio.Write(io.Discard, a, format))
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/(side*side), "ns/entry")
		})
	}
}
