package sigops_test

import (
	"fmt"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
)

// BenchmarkSignatures is for profiling. The comparison with other libraries is in bench/peers.
func BenchmarkSignatures(b *testing.B) {
	for _, c := range []struct{ paths, points, dim, depth int }{
		{32, 128, 4, 7}, {1000, 100, 2, 10}, {1000, 100, 3, 5}, {100, 1000, 8, 4},
		{1, 1000, 2, 16}, {1, 300, 2, 3}, {1, 1000000, 3, 4},
		{2000, 41, 4, 4}, {1000, 8, 3, 4}, {5000, 2, 4, 5}, {10000, 3, 2, 3}, {1, 100, 2, 8},
	} {
		b.Run(fmt.Sprintf("%dx%dx%d,depth=%d", c.paths, c.points, c.dim, c.depth), func(b *testing.B) {
			random := testkit.Rand(1)
			paths := make([]sigops.Path, c.paths)
			for i := range paths {
				paths[i] = testpath.Random(random, c.points, c.dim)
			}
			b.ReportAllocs()
			for b.Loop() {
				testkit.Must(sigops.Signatures(b.Context(), paths, c.depth, sigops.BatchOptions{}))
			}
		})
	}
}

func BenchmarkStreamOnePointAtATime(b *testing.B) {
	stream := testkit.Must(sigops.NewStream(3, 4))
	points := testpath.Random(testkit.Rand(1), 1024, 3).Flat()
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		if err := stream.Add(points[i%1024*3:][:3]...); err != nil {
			b.Fatal(err)
		}
	}
}
