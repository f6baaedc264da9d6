package restore

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// A Library is examples on one grid, with what it takes to find those near a signature.
// It is never changed, so goroutines may share it.
type Library struct {
	lines []polyline.Line
	// shapes holds the shapeOf each line.
	shapes [][]float64
	// features holds the first levels of each signature, and deviations their spread among the examples.
	features   [][]float64
	deviations []float64
}

// ExamplePoints returns the number of points that suits examples of curves.
func (s *Search) ExamplePoints() int {
	return min(max(s.problemFor(0).Words(), minExamplePoints), maxExamplePoints)
}

// NewLibrary puts examples on a grid of that many points, for signatures of up to that depth.
func NewLibrary(ctx context.Context, recipe Recipe, examples []Data, points, depth int) (*Library, error) {
	l := new(Library)
	levels := 1
	for levels < depth && algebra.NewShape(len(recipe.roles()), levels+1).Size() <= featureWords {
		levels++
	}
	for i, example := range examples {
		path, err := recipe.Apply(example)
		var sig sigops.Tensor
		if err == nil {
			sig, err = sigops.Signature(path, levels)
		}
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return nil, &sigops.RowError{Index: i, Err: err}
		}
		// Even steps of the index line up the corners of traces, where a pen is slow.
		line := example.regrid(points, polyline.Line.Divide).Line
		l.lines = append(l.lines, line)
		l.shapes = append(l.shapes, shapeOf(line, recipe.Dim))
		l.features = append(l.features, sig.Flat())
	}
	column := make([]float64, len(examples))
	for w := range l.features[0] {
		for i := range column {
			column[i] = l.features[i][w]
		}
		mean, deviation := stat.PopMeanStdDev(column, nil)
		// A word on which all agree must not magnify its rounding.
		l.deviations = append(l.deviations, max(deviation, leastDeviation*math.Abs(mean), polyline.Tiny))
	}
	return l, nil
}

// shapeOf returns the points of the data's first channels, centred and of unit norm.
func shapeOf(line polyline.Line, channels int) []float64 {
	var shape []float64
	for c := range channels {
		values := floats.CumSum(make([]float64, line.Segments()), line.Channel(c))
		floats.AddConst(-stat.Mean(values, nil), values)
		shape = append(shape, values...)
	}
	floats.Scale(1/max(floats.Norm(shape, 2), polyline.Tiny), shape)
	return shape
}

// nearSignature returns the indices of the examples whose first levels are nearest to a signature's.
func (l *Library) nearSignature(sig sigops.Tensor) []int {
	target := sig.Flat()[:len(l.deviations)]
	gaps := make([]float64, len(target))
	return l.nearest(centres, func(i int) float64 {
		floats.SubTo(gaps, l.features[i], target)
		floats.Div(gaps, l.deviations)
		return floats.Norm(gaps, 2)
	})
}

// nearExample returns the indices of the examples whose shapes are nearest to one's, itself among them.
func (l *Library) nearExample(centre int) []int {
	return l.nearest(neighbours, func(i int) float64 { return floats.Distance(l.shapes[i], l.shapes[centre], 2) })
}

// nearest returns the indices of the few examples at the least distance.
func (l *Library) nearest(few int, distance func(i int) float64) []int {
	var order []int
	distances := make([]float64, len(l.lines))
	for i := range distances {
		distances[i] = distance(i)
		place, _ := slices.BinarySearchFunc(order, distances[i], func(j int, d float64) int {
			return cmp.Compare(distances[j], d)
		})
		if place < few {
			order = slices.Insert(order, place, i)
			order = order[:min(len(order), few)]
		}
	}
	return order
}
