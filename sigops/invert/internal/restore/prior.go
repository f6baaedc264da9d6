package restore

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
)

// A texture is a Gaussian process on the increments of a channel. The j-th cosine among
// them has a deviation in proportion to (1+j)^(−smoothness), so a smoothness of 0 is a
// random walk, and 1 is about its integral.
type texture struct {
	smoothness float64
	// size is the deviation of the first cosine's total, over the channel's scale.
	size float64
}

// randomWalk is the texture that a search assumes. It has no bias towards smooth data,
// so that rough data is within its reach.
var randomWalk = texture{smoothness: 0, size: walkSize}

// prior returns the distribution of data of that texture. Timestamps, if there are any,
// are the grid's, or vary about those if they are free.
func (s *Search) prior(g *grid, t texture) fit.Family {
	prior := fit.Family{Mean: polyline.New(s.recipe.width(), g.points)}
	cosines := max(minCosines, cosinesPerWord*s.problemFor(g.points*s.recipe.Dim).Words()/s.recipe.Dim)
	for c := range s.recipe.width() {
		channel := s.recipe.channel(c)
		first := c * g.points
		scale := s.scales[channel]
		isTime := c == s.recipe.Dim
		if isTime {
			copy(prior.Mean.Channel(c), g.times)
		}
		if s.startKnown || !g.sees(c) {
			prior.Mean.Increments[first] = s.start[c]
		}
		if !s.moves[channel] {
			continue
		}
		if g.sees(c) && !s.startKnown {
			// The start may lie any number of the data's own widths from zero.
			reach := startReach * max(scale, math.Abs(s.sig.Level(1)[channel]))
			prior.Modes = append(prior.Modes, fit.Mode{Indices: []int{first}, Values: []float64{reach}})
		}
		if !isTime {
			modes := t.modes(first+1, g.points-1, cosines, scale)
			prior.Modes = append(prior.Modes, withGaps(modes, first, g.strokes, walkSize*scale)...)
		} else if g.freeTimes {
			jitter := texture{size: timeJitter / math.Sqrt(float64(g.points))}
			prior.Modes = append(prior.Modes, jitter.modes(first+1, g.points-1, 0, scale)...)
		}
	}
	return prior
}

// modes returns those of a run of increments that begins at an index. A smooth
// texture has at most that many cosines.
func (t texture) modes(first, increments, cosines int, scale float64) []fit.Mode {
	indices := count(increments)
	for k := range indices {
		indices[k] += first
	}
	var modes []fit.Mode
	if t.smoothness == 0 {
		deviation := []float64{t.size * scale / math.Sqrt(float64(increments))}
		for k := range indices {
			modes = append(modes, fit.Mode{Indices: indices[k : k+1], Values: deviation})
		}
		return modes
	}
	for j := range min(increments, cosines) {
		values := make([]float64, increments)
		for k := range values {
			values[k] = math.Cos(math.Pi * float64(j) * (float64(k) + 0.5) / float64(increments))
		}
		deviation := t.size * scale * math.Pow(float64(1+j), -t.smoothness)
		floats.Scale(deviation/math.Sqrt(float64(increments))/floats.Norm(values, 2), values)
		modes = append(modes, fit.Mode{Indices: indices, Values: values})
	}
	return modes
}

// withGaps returns the modes with one of that deviation for each step between strokes,
// which is as long as the pen likes. It takes the place of a mode of that step alone.
func withGaps(modes []fit.Mode, first int, strokes []int, deviation float64) []fit.Mode {
	for _, stroke := range strokes {
		gap := []int{first + stroke}
		modes = slices.DeleteFunc(modes, func(mode fit.Mode) bool { return slices.Equal(mode.Indices, gap) })
		modes = append(modes, fit.Mode{Indices: gap, Values: []float64{deviation}})
	}
	return modes
}
