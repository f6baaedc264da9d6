package restore

import (
	"slices"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops/internal/vector"
	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// A grid is the recipe as an affine map, for data of one length and one set of strokes.
// It takes the data's increments to those of the augmented path, in the scaled channels.
type grid struct {
	points  int
	strokes []int
	// times are the increments of the timestamps, if there are any. freeTimes lets a fit change them.
	times     []float64
	freeTimes bool
	// offset is the image of data that is all zero, and columns[i] is what a unit of
	// increment i adds to it.
	offset  polyline.Line
	columns []fit.Mode
}

// newGrid finds the map by applying the steps themselves to each unit increment, so that
// every order of steps is right by construction.
func (s *Search) newGrid(points int, strokes []int) (*grid, error) {
	image := func(data polyline.Line) (polyline.Line, error) {
		path, err := s.recipe.Apply(Data{data, strokes})
		if err != nil {
			return polyline.Line{}, err
		}
		return polyline.Of(path), nil
	}
	probe := polyline.New(s.recipe.width(), points)
	offset, err := image(probe)
	if err != nil {
		return nil, err
	}
	g := &grid{points: points, strokes: strokes, offset: offset}
	if s.recipe.Has(stepname.Timestamps) {
		g.times = slices.Repeat([]float64{s.timeSpan() / float64(max(points-1, 1))}, points)
		g.times[0] = 0
	}
	segments := offset.Segments()
	for i := range probe.Increments {
		probe.Increments[i] = 1
		moved, err := image(probe)
		if err != nil {
			return nil, err
		}
		probe.Increments[i] = 0
		var column fit.Mode
		for j, value := range moved.Increments {
			if value != offset.Increments[j] {
				column.Indices = append(column.Indices, j)
				column.Values = append(column.Values, (value-offset.Increments[j])/s.scales[j/segments])
			}
		}
		g.columns = append(g.columns, column)
	}
	for j := range offset.Increments {
		offset.Increments[j] /= s.scales[j/segments]
	}
	return g, nil
}

// timeSpan returns about how long the timestamps run.
func (s *Search) timeSpan() float64 {
	time := s.recipe.TimeChannel()
	if s.recipe.Has(stepname.Invisibility, stepname.Cumsum) {
		return s.scales[time]
	}
	return s.sig.Level(1)[time]
}

// withTimes returns the same grid with other timestamps.
func (g *grid) withTimes(times []float64, free bool) *grid {
	other := *g
	other.times, other.freeTimes = slices.Clone(times), free
	return &other
}

// sees reports whether the signature depends on where a channel of the data starts.
func (g *grid) sees(channel int) bool { return len(g.columns[channel*g.points].Indices) > 0 }

// image returns the family of augmented lines that a family of data becomes.
func (g *grid) image(data fit.Family) fit.Family {
	mean := fit.Family{Mean: g.offset, Modes: g.columns}.Line(data.Mean.Increments)
	modes := make([]fit.Mode, len(data.Modes))
	sums := make([]float64, len(mean.Increments))
	for j, mode := range data.Modes {
		var touched []int
		for i, index := range mode.Indices {
			column := g.columns[index]
			touched = append(touched, column.Indices...)
			for k, to := range column.Indices {
				sums[to] += mode.Values[i] * column.Values[k]
			}
		}
		slices.Sort(touched)
		modes[j].Indices = slices.Compact(touched)
		for _, to := range modes[j].Indices {
			modes[j].Values = append(modes[j].Values, sums[to])
			sums[to] = 0
		}
	}
	return fit.Family{Mean: mean, Modes: modes}
}

// A model is a Gaussian prior on the data of one grid, with the problem of matching
// the signature among that data.
type model struct {
	*grid
	// prior has orthogonal modes.
	prior   fit.Family
	problem fit.Restricted
}

func (s *Search) newModel(g *grid, prior fit.Family) *model {
	return &model{g, prior, s.problemFor(len(prior.Modes)).Within(g.image(prior))}
}

// walkModel returns the model of random walks of that many points.
func (s *Search) walkModel(points int, strokes []int) (*model, error) {
	g, err := s.newGrid(points, strokes)
	if err != nil {
		return nil, err
	}
	return s.newModel(g, s.prior(g, randomWalk)), nil
}

func (m *model) unknowns() int { return len(m.prior.Modes) }

func (m *model) data(z []float64) Data { return Data{m.prior.Line(z), m.strokes} }

// coordinates returns those of the member that is nearest to data of the same grid.
func (m *model) coordinates(data polyline.Line) []float64 {
	z := make([]float64, len(m.prior.Modes))
	for j, mode := range m.prior.Modes {
		square := max(vector.Dot(mode.Values, mode.Values), polyline.Tiny)
		z[j] = (mode.Dot(data.Increments) - mode.Dot(m.prior.Mean.Increments)) / square
	}
	return z
}
