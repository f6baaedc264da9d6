package explore

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert"
)

// A Form is a way to turn a blend of signatures back into a path.
type Form string

// The forms.
const (
	// Shape inverts the signature of the paths as they are. It is blind to
	// speed, so strokes written at different paces do not blur each other.
	Shape Form = "shape"
	// Series inverts the signature of each channel with time, which runs from 0
	// to 1 along each path.
	Series Form = "series"
)

// DrawOptions say how signatures are drawn as paths. The zero value suits most data.
type DrawOptions struct {
	// Form defaults to Shape for paths in the plane, and to Series for the rest.
	Form Form
	// Depth is that of the signatures that are blended and inverted. The default
	// is 9 for a shape in the plane, less in more channels, and 10 for a series.
	Depth int
	// Workers is the most goroutines to use. Zero means GOMAXPROCS.
	Workers int
	// Progress, if not nil, is told how many inversions are done.
	Progress sigops.Progress
}

// A blend is a weight for each path of a dataset. The weights add up to 1.
type blend []float64

// A drawn blend is its path, and the largest residual and shuffle defect of the
// inversions that gave it.
type drawn struct {
	path             sigops.Path
	residual, defect float64
	// limited says that the search for it reached a limit on work.
	limited bool
}

const (
	// A shape's default depth is the greatest at which the top level has at most
	// mostTopWords words, which bounds the time to invert.
	mostTopWords = 600
	// It is held between these two.
	leastShapeDepth, mostShapeDepth = 2, 9
	// seriesDepth is the default for a series, and so the degree of its polynomial.
	seriesDepth = 10
	// pathsAtOnce is how many signatures are held while blending, so that memory does not grow with the dataset.
	pathsAtOnce = 256
)

func (o DrawOptions) withDefaults(data datasets.Dataset) (DrawOptions, error) {
	if o.Form == "" {
		o.Form = Series
		if isPlane(data) {
			o.Form = Shape
		}
	}
	switch o.Form {
	case Shape:
		letters := max(data.Tracks[0].Path.Dim(), 2)
		depth := int(math.Log(mostTopWords) / math.Log(float64(letters)))
		o.Depth = cmp.Or(o.Depth, min(max(depth, leastShapeDepth), mostShapeDepth))
	case Series:
		o.Depth = cmp.Or(o.Depth, seriesDepth)
	default:
		return o, fmt.Errorf("there is no form %q: choose %s or %s", o.Form, Shape, Series)
	}
	return o, nil
}

// invertBlends starts each path at the same blend of the paths' first points,
// which their signatures do not record.
func invertBlends(
	ctx context.Context, paths []sigops.Path, blends []blend, method invert.Method, options DrawOptions,
) ([]drawn, error) {
	tensors, err := blendSignatures(ctx, paths, blends, options)
	if err != nil {
		return nil, err
	}
	inversion := invert.Options{Method: method, Workers: options.Workers, Progress: options.Progress}
	results, failures, err := invert.Batch(ctx, tensors, inversion)
	if err = cmp.Or(err, cmp.Or(failures...)); err != nil {
		return nil, err
	}
	all := make([]drawn, len(results))
	for i, result := range results {
		all[i] = drawn{residual: result.Residual, defect: result.ShuffleDefect}
		all[i].limited = result.Reason == invert.WorkLimit
		if all[i].path, err = result.Path.StartAt(blends[i].start(paths)...); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// start returns the weighted mean of the paths' first points.
func (b blend) start(paths []sigops.Path) []float64 {
	start := make([]float64, paths[0].Dim())
	for i, weight := range b {
		if weight != 0 {
			floats.AddScaled(start, weight, paths[i].Point(0))
		}
	}
	return start
}

// blendSignatures returns the weighted mean of the paths' signatures for each blend.
func blendSignatures(
	ctx context.Context, paths []sigops.Path, blends []blend, options DrawOptions,
) ([]sigops.Tensor, error) {
	dim := paths[0].Dim()
	size, err := sigops.Size(dim, options.Depth)
	if err != nil {
		return nil, err
	}
	sums := make([][]float64, len(blends))
	for i := range sums {
		sums[i] = make([]float64, 1+size)
		sums[i][0] = 1
	}
	for first := 0; first < len(paths); first += pathsAtOnce {
		some := paths[first:min(first+pathsAtOnce, len(paths))]
		signatures, err := sigops.Signatures(ctx, some, options.Depth, sigops.BatchOptions{Workers: options.Workers})
		if row, ok := errors.AsType[*sigops.RowError](err); ok {
			return nil, &sigops.RowError{Index: first + row.Index, Err: row.Err}
		}
		if err != nil {
			return nil, err
		}
		for j, signature := range signatures {
			flat := signature.Flat()
			for i, weights := range blends {
				weight := weights[first+j]
				if weight != 0 {
					floats.AddScaled(sums[i][1:], weight, flat)
				}
			}
		}
	}
	tensors := make([]sigops.Tensor, len(blends))
	for i, sum := range sums {
		tensor, err := sigops.NewTensor(dim, options.Depth, sum)
		if err != nil {
			return nil, err
		}
		if tensors[i], err = tensor.WithChannels(paths[0].Channels()...); err != nil {
			return nil, err
		}
	}
	return tensors, nil
}
