package restore

import (
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/invert/internal/balance"
	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
)

// An Input is a signature, with what is known of the data behind it.
type Input struct {
	Sig sigops.Tensor
	// Balanced is Sig in balanced channels, and Noise is the size of its errors there.
	Balanced balance.Signature
	Noise    float64
	Recipe   Recipe
	// Start is the first point of the Data. Where the signature shows the
	// first point, it is fitted, unless StartKnown says that Start is exact.
	Start      []float64
	StartKnown bool
}

// A Search holds the state of the search for one signature's data.
type Search struct {
	sig        sigops.Tensor
	noise      float64
	recipe     Recipe
	start      []float64
	startKnown bool
	// scaled is the signature with each channel divided by its scale.
	scaled   sigops.Tensor
	scales   []float64
	moves    []bool
	problems map[int]*fit.Problem
	balanced balance.Signature
	// narrow is the problem of the balanced signature. It is made when it is first needed.
	narrow *fit.Problem
	meter  *fit.Meter
	random *rand.Rand
}

// Memory returns about how many values a search for that many points may hold at once.
func Memory(in Input, points int) float64 {
	// Each step that adds copies doubles the points as well as the channels.
	copies := float64(in.Sig.Dim()) / float64(in.Recipe.Dim)
	increments := copies * copies * float64(in.Recipe.Dim*max(points, maxDenseSteps))
	twoLevels := float64(in.Sig.Dim()) * float64(in.Sig.Dim()+1) / 2
	words := min(float64(algebra.NewShape(in.Sig.Dim(), in.Balanced.Depth()).Size()), max(maxWords, twoLevels))
	return heldMatrices * words * max(words, increments)
}

// New returns a search, which takes the same course on every run.
func New(in Input, meter *fit.Meter) (*Search, error) {
	s := &Search{
		sig: in.Sig, noise: in.Noise, recipe: in.Recipe, start: in.Start, startKnown: in.StartKnown,
		problems: map[int]*fit.Problem{}, balanced: in.Balanced, meter: meter,
	}
	s.scales, s.moves = s.channelScales()
	inverses := make([]float64, len(s.scales))
	for c, scale := range s.scales {
		inverses[c] = 1 / scale
	}
	read, err := in.Sig.Truncate(in.Balanced.Depth())
	if err != nil {
		return nil, err
	}
	if s.scaled, err = read.Transform(mat.NewDiagDense(len(inverses), inverses)); err != nil {
		return nil, err
	}
	s.reseed(0)
	return s, nil
}

// reseed gives each signature its own random numbers, so that the series which are made
// from many do not all share their unseen parts. Rounding the signature keeps the
// numbers the same on every processor.
func (s *Search) reseed(seed uint64) {
	values := s.scaled.Flat()
	hash := fnv.New64a()
	for _, value := range values[:min(len(values), seedWords)] {
		_, _ = fmt.Fprintln(hash, int64(math.Round(value/seedRounding))) // a hash takes any write
	}
	s.random = rand.New(rand.NewPCG(seed, hash.Sum64()))
}

// within reports whether there is time left, and no more than that work is spent.
func (s *Search) within(work float64) bool { return !s.meter.Stopped() && s.meter.Spent() <= work }

// A Stage is data on the way to an Outcome. Its name says what was done, and users see it.
type Stage struct {
	Name string
	Data Data
}

// A solution is a member of a model, and the way there.
type solution struct {
	*model
	z []float64
	// misfit is the norm of the plain residuals.
	misfit float64
	stages []Stage
}

// begin returns a solution that has no stages before it.
func (m *model) begin(name string, z []float64) solution { return solution{model: m}.then(name, z) }

// then returns the next solution of the same model. Stages of one name in a row count as one.
func (a solution) then(name string, z []float64) solution {
	stages := slices.Clip(a.stages)
	if len(stages) > 0 && stages[len(stages)-1].Name == name {
		stages = slices.Clip(stages[:len(stages)-1])
	}
	return solution{a.model, z, a.problem.Misfit(z), append(stages, Stage{name, a.data(z)})}
}

// in returns the member of another model of the same grid that is nearest to the solution.
func (a solution) in(m *model) solution {
	z := m.coordinates(a.Data().Line)
	return solution{m, z, m.problem.Misfit(z), a.stages}
}

// Data returns the solution's data.
func (a solution) Data() Data { return a.data(a.z) }

// An Ending says why a search stopped.
type Ending int

// The endings.
const (
	// Exact data matches to rounding, and spare words confirm it.
	Exact Ending = iota
	// Underdetermined data matches, but so does other data.
	Underdetermined
	// NoiseLimit is for data that fits as well as the input's noise allows.
	NoiseLimit
	// BestFit is for data that does not match, but on which several searches agree.
	BestFit
	// WorkLimit is for the best that was found before the work or the time ran out.
	WorkLimit
)

// An Outcome is where a search ended, and why.
type Outcome struct {
	Ending Ending
	// Guessed says that the number of points was neither given nor found.
	Guessed bool
	// StrokeLimit says that no way was found to place up to MaxStrokes strokes, and no more were tried.
	StrokeLimit bool
	solution
	// margin multiplies the misfit that the uncertainty allows for, if it is over 1.
	margin float64
	// others are local minima that cast doubt on the solution.
	others []Data
	// examples holds the priors that examples gave, if the solution came from them.
	examples []fit.Family
}

// Stages returns the way to the data, which is the last of them.
func (o Outcome) Stages() []Stage { return o.stages }

func gaussian(n int, random *rand.Rand) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = random.NormFloat64()
	}
	return values
}
