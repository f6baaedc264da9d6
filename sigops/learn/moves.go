package learn

import (
	"cmp"

	"github.com/sigbook/sigbook/internal/stepname"
)

// A setting is a point of the space of recipes that the search walks.
type setting struct {
	// roughness is the step that shows the signature how rough the path is, or is empty.
	roughness string
	// clock is the step that adds time, or is empty.
	clock         string
	basepoint     bool
	depth, levels int
	apart         bool
}

// The search goes no deeper, and no finer, than this.
const mostDepth, mostLevels = 6, 6

// starts are where the search begins: the published method, and its counterpart for rough series.
var starts = []setting{
	{clock: stepname.Time, basepoint: true, depth: 3, levels: 3},
	{roughness: variation, clock: stepname.Time, basepoint: true, depth: 3, levels: 3, apart: true},
}

// moves change one thing in a setting. Those that most often help come first, as large data has work for few.
var moves = []func(*setting){
	func(s *setting) { s.levels++ },
	func(s *setting) { s.roughness = toggled(s.roughness, variation, "") },
	func(s *setting) { s.basepoint = !s.basepoint },
	func(s *setting) { s.depth++ },
	func(s *setting) { s.apart = !s.apart },
	func(s *setting) { s.levels-- },
	func(s *setting) { s.roughness = toggled(s.roughness, stepname.LeadLag, "") },
	func(s *setting) { s.depth-- },
	func(s *setting) { s.clock = toggled(s.clock, stepname.Timestamps, stepname.Time) },
	func(s *setting) { s.clock = toggled(s.clock, "", stepname.Time) },
	func(s *setting) { s.levels = 1 },
}

// toggled returns on, unless the value is already that.
func toggled(value, on, off string) string {
	if value == on {
		return off
	}
	return on
}

// smaller returns a setting with fewer features, if there is one. It keeps depth 2 for as long as it can.
func (s setting) smaller() (setting, bool) {
	switch {
	case s.depth > 2:
		s.depth--
	case s.levels > 1:
		s.levels--
	case !s.apart:
		s.apart = true
	case s.depth > 1:
		s.depth--
	default:
		return s, false
	}
	return s, true
}

// recipe returns that of a setting for dim channels, with the parts that the options fix.
func (s setting) recipe(dim int, fixed Options) Recipe {
	recipe := Recipe{
		Steps: fixed.Steps, Depth: cmp.Or(fixed.Depth, s.depth), Windows: cmp.Or(fixed.Windows, Dyadic(s.levels)),
		Channels: Together,
	}
	if s.apart && dim > 1 {
		recipe.Channels = Apart
	}
	recipe.Channels = cmp.Or(fixed.Channels, recipe.Channels)
	if fixed.Steps != nil {
		return recipe
	}
	// The lag of time would say nothing, so time comes after lead-lag.
	recipe.Steps = []string{}
	for _, step := range []string{s.roughness, s.clock} {
		if step != "" {
			recipe.Steps = append(recipe.Steps, step)
		}
	}
	if s.basepoint {
		recipe.Steps = append(recipe.Steps, stepname.Basepoint)
	}
	return recipe
}
