//go:build unix

package cli

import (
	"io"
	"os/exec"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"

	"github.com/sigbook/sigbook/internal/atomicfile"
	"github.com/sigbook/sigbook/internal/testkit"
)

// BenchmarkSigTenMillionRows runs the real binary at depth 4 on a CSV with the
// columns id, t, x, y and z, and reports its processor time and peak memory too.
func BenchmarkSigTenMillionRows(b *testing.B) {
	folder := b.TempDir()
	binary := filepath.Join(folder, "sigbook")
	in, out := filepath.Join(folder, "in.csv"), filepath.Join(folder, "out.csv")
	if output, err := exec.Command("go", "build", "-o", binary, "../..").CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, output)
	}
	for _, layout := range []struct {
		name        string
		paths       int
		interleaved bool
	}{{"10000x1000", 10_000, false}, {"100000x100", 100_000, false}, {"10000x1000-interleaved", 10_000, true}} {
		b.Run(layout.name, func(b *testing.B) {
			err := atomicfile.Write(in, func(w io.Writer) error {
				return writeWalks(w, layout.paths, 10_000_000/layout.paths, layout.interleaved)
			})
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				command := exec.Command(binary, "sig", in, "--depth", "4", "--out", out)
				if output, err := command.CombinedOutput(); err != nil {
					b.Fatalf("%v\n%s", err, output)
				}
				b.ReportMetric(testkit.PeakMB(command.ProcessState.SysUsage().(*syscall.Rusage)), "peak-MB")
				b.ReportMetric((command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds(), "cpu-s")
			}
		})
	}
}

// writeWalks writes random walks with every digit of their coordinates.
func writeWalks(w io.Writer, paths, points int, interleaved bool) error {
	random, positions := testkit.Rand(1), make([][3]float64, paths)
	line := []byte("id,t,x,y,z\n")
	for row := range paths * points {
		path, point := row/points, row%points
		if interleaved {
			path, point = row%paths, row/paths
		}
		line = strconv.AppendInt(append(strconv.AppendInt(line, int64(path), 10), ','), int64(point), 10)
		for j := range positions[path] {
			positions[path][j] += random.NormFloat64()
			line = strconv.AppendFloat(append(line, ','), positions[path][j], 'g', -1, 64)
		}
		if _, err := w.Write(append(line, '\n')); err != nil {
			return err
		}
		line = line[:0]
	}
	return nil
}
