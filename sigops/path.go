package sigops

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

var errNoPoints = errors.New("the path has no points")

// A Path is a polyline through one or more points. It is a gonum mat.Matrix
// with a row for each point and a column for each channel.
type Path struct {
	dim      int
	values   []float64
	channels []string
	steps    []string
}

// NewPath returns the path through the given points, which must all have the
// same number of channels.
func NewPath(points [][]float64) (Path, error) {
	if len(points) == 0 {
		return Path{}, errNoPoints
	}
	dim := len(points[0])
	values := make([]float64, 0, len(points)*dim)
	for i, point := range points {
		if len(point) != dim {
			return Path{}, fmt.Errorf("point %d has %d channels, but point 0 has %d", i, len(point), dim)
		}
		values = append(values, point...)
	}
	return checkedPath(dim, values, nil)
}

// PathFromFlat returns the path whose points stand one after another in values.
func PathFromFlat(dim int, values []float64) (Path, error) {
	return checkedPath(dim, slices.Clone(values), nil)
}

// PathFromMatrix returns the path whose points are the rows of m.
func PathFromMatrix(m mat.Matrix) (Path, error) {
	if m == nil {
		return Path{}, errNoPoints
	}
	points, dim := m.Dims()
	if points == 0 {
		return Path{}, errNoPoints
	}
	// Any matrix but a dense one may take far less memory than its entries.
	_, dense := m.(*mat.Dense)
	if err := checkPoints(points, dim); err != nil && !dense {
		return Path{}, err
	}
	values := make([]float64, 0, points*dim)
	for i := range points {
		for j := range dim {
			values = append(values, m.At(i, j))
		}
	}
	return checkedPath(dim, values, nil)
}

// checkPoints refuses a path past the memory limit.
func checkPoints(points, dim int) error {
	return limit.Check(float64(points)*float64(dim), "a path of %d points in %d channels", points, dim)
}

// checkedPath validates values and takes ownership of them.
func checkedPath(dim int, values []float64, channels []string) (Path, error) {
	switch {
	case dim < 1:
		return Path{}, fmt.Errorf("a path needs at least 1 channel, not %d", dim)
	case len(values) == 0:
		return Path{}, errNoPoints
	case len(values)%dim != 0:
		return Path{}, raggedError(len(values), dim)
	}
	i := algebra.FirstNonFinite(values)
	if i >= 0 {
		return Path{}, nonFiniteError(i/dim, i%dim, values[i])
	}
	return Path{dim: dim, values: values, channels: channels}, nil
}

// raggedError refuses a number of values that is not a whole number of points.
func raggedError(values, dim int) error {
	return fmt.Errorf("%d values do not divide into points of %d channels", values, dim)
}

// nonFiniteError refuses a NaN or an infinity in a path.
func nonFiniteError(point, channel int, value float64) error {
	return fmt.Errorf("point %d, channel %d of the path is %v (both counted from 0)", point, channel, value)
}

// Len returns the number of points.
func (p Path) Len() int { return len(p.values) / max(p.dim, 1) }

// Dim returns the number of channels.
func (p Path) Dim() int { return p.dim }

// Dims returns the numbers of points and channels.
func (p Path) Dims() (points, channels int) { return p.Len(), p.dim }

// At returns one channel of one point. It panics if the path lacks either.
func (p Path) At(point, channel int) float64 {
	if !p.hasPoint(point) {
		panic(indexError{"point", point, p.Len()})
	}
	p.checkChannel(channel)
	return p.values[point*p.dim+channel]
}

// T returns the transpose, channels by points.
func (p Path) T() mat.Matrix { return mat.Transpose{Matrix: p} }

// point returns a view of a point that is known to exist.
func (p Path) point(i int) []float64 { return p.values[i*p.dim : (i+1)*p.dim] }

// Point returns point i. It panics unless 0 ≤ i < Len.
func (p Path) Point(i int) []float64 {
	if !p.hasPoint(i) {
		panic(indexError{"point", i, p.Len()})
	}
	return slices.Clone(p.point(i))
}

// Channel returns the values of channel j along the path. It panics unless 0 ≤ j < Dim.
func (p Path) Channel(j int) []float64 {
	p.checkChannel(j)
	values := make([]float64, p.Len())
	for i := range values {
		values[i] = p.values[i*p.dim+j]
	}
	return values
}

// hasPoint reports whether 0 ≤ i < Len, without the division in Len. The first
// comparison refuses a negative i, and keeps the product from overflowing.
func (p Path) hasPoint(i int) bool {
	size := uint64(len(p.values))
	return uint64(i) < size && uint64(i)*uint64(p.dim) < size
}

func (p Path) checkChannel(j int) {
	if j < 0 || j >= p.dim {
		panic(indexError{"channel", j, p.dim})
	}
}

// An indexError is the value of the panic at a point or channel that a path lacks.
type indexError struct {
	kind         string // "point" or "channel"
	index, count int
}

func (e indexError) Error() string {
	if e.count == 0 {
		return fmt.Sprintf("%s %d is out of range: %v", e.kind, e.index, errNoPoints)
	}
	return fmt.Sprintf("%s %d is out of range: the path's %ss run from 0 to %d", e.kind, e.index, e.kind, e.count-1)
}

// Flat returns the points one after another.
func (p Path) Flat() []float64 { return slices.Clone(p.values) }

// Channels returns the names of the channels, or nil if they have none.
func (p Path) Channels() []string { return slices.Clone(p.channels) }

// WithChannels returns the path with a name for each channel, or with no names
// if none is given. The names pass to its signature and label the words.
func (p Path) WithChannels(names ...string) (Path, error) {
	channels, err := checkedChannels(p.dim, names)
	if err != nil {
		return Path{}, err
	}
	p.channels = channels
	return p, nil
}

func checkedChannels(dim int, names []string) ([]string, error) {
	if len(names) == 0 {
		return nil, nil
	}
	if len(names) != dim {
		return nil, fmt.Errorf("%d names were given for %d channels", len(names), dim)
	}
	return slices.Clone(names), nil
}

// A path looks transposed if it has at least transposedChannels channels, none
// with a name, and more than transposedRatio channels for each point.
const (
	transposedChannels = 10
	transposedRatio    = 2
)

// Warnings describes anything about the path that is allowed but probably a
// mistake, such as points and channels the wrong way round.
func (p Path) Warnings() []string {
	wide := p.dim >= transposedChannels && p.dim > transposedRatio*p.Len()
	if !wide || p.channels != nil {
		return nil
	}
	const format = "the path has %d points in %d channels; if you meant %d points in %d channels, transpose it"
	return []string{fmt.Sprintf(format, p.Len(), p.dim, p.dim, p.Len())}
}

// String describes the path in one line.
func (p Path) String() string {
	return fmt.Sprintf("path of %d points in %d channels%s", p.Len(), p.dim, listChannels(p.channels))
}

func listChannels(channels []string) string {
	if channels == nil {
		return ""
	}
	return " (" + strings.Join(channels, ", ") + ")"
}
