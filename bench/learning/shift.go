package main

import (
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/sigops/learn"
)

// Each sample has samplePaths of fractional Brownian motion, and the first has the exponent brownianHurst.
const samplePaths, brownianHurst = 100, 0.5

// reportShifts prints how often the test rejects at the 5% level. Every path has a seed of its own.
func reportShifts(ctx context.Context, out io.Writer, trials int) error {
	const level = 0.05
	if trials < 1 {
		return fmt.Errorf("-trials must be at least 1, not %d", trials)
	}
	hursts := []float64{brownianHurst, 0.48, 0.45, 0.4}
	names := []string{"Channels, points"}
	for _, hurst := range hursts {
		names = append(names, "Hurst "+strconv.FormatFloat(hurst, 'g', -1, 64)+", %")
	}
	printHeader(out, names...)
	var source generator
	for _, shape := range []struct{ dim, points int }{{1, 20}, {1, 100}, {2, 100}} {
		cells := []string{fmt.Sprintf("%d, %d", shape.dim, shape.points)}
		for _, hurst := range hursts {
			var rejected tally
			for trial := range trials {
				xs := source.sample(shape.points, shape.dim, brownianHurst)
				ys := source.sample(shape.points, shape.dim, hurst)
				if source.err != nil {
					return source.err
				}
				shift, err := learn.MMDTest(ctx, xs, ys, learn.MMDOptions{Seed: uint64(trial)})
				if err != nil {
					return err
				}
				rejected.add(shift.PValue <= level)
			}
			cells = append(cells, rejected.String())
		}
		printRow(out, cells...)
	}
	return nil
}

// A generator makes samples until its first error.
type generator struct {
	seed uint64
	err  error
}

func (g *generator) sample(points, dim int, hurst float64) []learn.Track {
	tracks := make([]learn.Track, samplePaths)
	for i := 0; i < len(tracks) && g.err == nil; i++ {
		g.seed++
		tracks[i].Path, g.err = datasets.FractionalBrownian(points, dim, hurst, g.seed)
	}
	return tracks
}
