package restore

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// A skeleton is the channels that hold none of the data: even time, the pen, and their copies.
// Their signature depends only on the number of points and on where the strokes begin.
type skeleton struct {
	*Search
	channels []int
	target   sigops.Tensor
}

// A layout is the number of points of some data, and the first point of each stroke but the first.
type layout struct {
	points  int
	strokes []int
	// strokeLimit says that no layout of up to MaxStrokes fits, and that there is room for more.
	strokeLimit bool
}

// readLayout returns the layout, as far as the skeleton shows it. A count that
// is given stands. One that it does not show comes back as 0.
func (s *Search) readLayout(points int) layout {
	f := skeleton{Search: s}
	for c, role := range s.recipe.roles() {
		if role.source < 0 {
			f.channels = append(f.channels, c)
		}
	}
	lifts := s.recipe.Has(stepname.PenLift) && s.moves[s.recipe.channel(pen)]
	if len(f.channels) < 2 || s.sig.Depth() < 2 || (points > 0 && !lifts) || f.project() != nil {
		return layout{points: points}
	}
	if !lifts {
		return layout{points: f.count(0)}
	}
	best := layout{points: points}
	least := math.Inf(1)
	searching := func() bool { return least > max(exactMisfit, s.noise) && !s.meter.Stopped() }
	for gaps := 1; gaps < MaxStrokes && searching(); gaps++ {
		n := points
		if n == 0 {
			n = f.count(gaps)
		}
		if n == 0 {
			n = s.densePoints()
		}
		if n <= gaps {
			continue
		}
		strokes, misfit := f.placeStrokes(n, gaps)
		if misfit < least {
			best, least = layout{points: n, strokes: strokes}, misfit
		}
	}
	best.strokeLimit = searching() && (points == 0 || points > MaxStrokes)
	return best
}

// project sets the target to the signature of the skeleton's channels.
func (f *skeleton) project() error {
	keep := mat.NewDense(len(f.channels), f.sig.Dim(), nil)
	for row, c := range f.channels {
		keep.Set(row, c, 1)
	}
	shallow, err := f.scaled.Truncate(min(f.scaled.Depth(), skeletonDepth))
	if err == nil {
		f.target, err = shallow.Transform(keep)
	}
	return err
}

// signature returns that of the skeleton for a layout.
func (f skeleton) signature(points int, strokes []int, depth int) (sigops.Tensor, error) {
	path, err := f.recipe.Apply(Data{polyline.New(f.recipe.width(), points), strokes})
	if err != nil {
		return sigops.Tensor{}, err
	}
	scaling := mat.NewDense(len(f.channels), path.Dim(), nil)
	for row, c := range f.channels {
		scaling.Set(row, c, 1/f.scales[c])
	}
	if path, err = path.Transform(scaling); err != nil {
		return sigops.Tensor{}, err
	}
	return sigops.Signature(path, depth)
}

// count returns the number of points that gives the skeleton its areas, or 0 if they do not
// depend on it. An area between time and another channel shrinks with the step of time.
func (f skeleton) count(gaps int) int {
	areas := func(points int) []float64 {
		sig, err := f.signature(points, evenStrokes(points, gaps), 2)
		if err != nil {
			return make([]float64, len(f.target.Level(2)))
		}
		return sig.Level(2)
	}
	fewest := max(gaps+1, 2)
	direction := floats.SubTo(make([]float64, len(f.target.Level(2))), areas(fewest), areas(fewest+1))
	if floats.Norm(direction, 2) < exactMisfit {
		return 0
	}
	excess := func(points int) float64 {
		return floats.Dot(direction, areas(points)) - floats.Dot(direction, f.target.Level(2))
	}
	most := MaxValues / f.recipe.width()
	points := fewest + sort.Search(most-fewest, func(i int) bool { return excess(fewest+i) <= 0 })
	switch {
	case points == most:
		return 0
	case points > fewest && excess(points-1) < -excess(points):
		return points - 1
	}
	return points
}

func evenStrokes(points, gaps int) []int {
	strokes := make([]int, gaps)
	for k := range strokes {
		strokes[k] = (k + 1) * points / (gaps + 1)
	}
	return strokes
}

// placeStrokes returns the first points of the strokes that fit the skeleton best, by a
// pattern search from even strokes and then from random ones.
func (f skeleton) placeStrokes(points, gaps int) (best []int, least float64) {
	misfit := func(strokes []int) float64 {
		sig, err := f.signature(points, strokes, f.target.Depth())
		if err != nil || strokes[0] < 1 {
			return math.Inf(1) // the strokes are out of order or out of range
		}
		return floats.Distance(sig.Flat(), f.target.Flat(), 2)
	}
	best = evenStrokes(points, gaps)
	least = misfit(best)
	strokes := best
	for try := 0; try < strokeStarts && least > max(exactMisfit, f.noise) && !f.meter.Stopped(); try++ {
		placed, reached := patternSearch(strokes, points/(gaps+1), misfit)
		if reached < least {
			best, least = placed, reached
		}
		strokes = f.random.Perm(points - 1)[:gaps]
		for k := range strokes {
			strokes[k]++
		}
		slices.Sort(strokes)
	}
	return best, least
}

// patternSearch lowers a function of whole numbers, by moving one of them or two in
// opposite ways. The step halves whenever no move helps.
func patternSearch(at []int, step int, f func([]int) float64) ([]int, float64) {
	least := f(at)
	for step > 0 {
		before := least
		// The index len(at) stands for none.
		for up := range len(at) + 1 {
			for down := range len(at) + 1 {
				next := append(slices.Clone(at), 0)
				next[up] += step
				next[down] -= step
				value := f(next[:len(at)])
				if value < least {
					at, least = next[:len(at)], value
				}
			}
		}
		if least == before {
			step /= 2
		}
	}
	return at, least
}
