package invert

import (
	"math"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/restore"
)

// measure fills in the uncertainty of a result that was fitted through the steps.
func (r *restoration) measure(result *Result, s *restore.Search, outcome restore.Outcome) error {
	v := rivals{data: outcome.Data(), gaps: gapsAlongCurve}
	if r.recipe.Gridded() || r.recipe.TimeChannel() >= 0 {
		v.gaps = gapsOnGrid
	}
	v.draws, v.minima = s.Rivals(outcome)
	own, err := r.recipe.Own(v.data)
	if err != nil {
		return err
	}
	widest, spread, err := v.spread(r.recipe.Own)
	if err != nil {
		return err
	}
	result.Uncertainty, result.Data.Spread = shareOfSize(widest, own), spread
	if outcome.Ending == restore.Exact && own.Diagonal() == 0 {
		result.Uncertainty = 0 // rounding is no share of nothing
	}
	_, result.Spread, err = v.spread(r.whole.Apply)
	// Increments depend on where the points lie, as does a series with no time. One channel
	// with no other beside it shows only its end.
	placed := outcome.Ending == restore.Exact || (r.recipe.Gridded() && !outcome.Guessed)
	lacksTime := r.recipe.Gridded() && r.recipe.TimeChannel() < 0
	if err == nil && (r.fitted.sig.Dim() == 1 || (!placed && (r.recipe.Sums() || lacksTime))) {
		err = r.unknownData(result, outcome.Data())
	}
	return err
}

func (r *restoration) unknownData(result *Result, data restore.Data) error {
	own, err := r.recipe.Own(data)
	if err == nil {
		result.Uncertainty, result.Data.Spread = r.unknown(own)
	}
	return err
}

// measureAsRead fills in the uncertainty of data that is the whole of a free-form path.
func (r *restoration) measureAsRead(result *Result, free Result, data restore.Data) error {
	own, err := r.recipe.Own(data)
	if err != nil {
		return err
	}
	// The free-form path starts at the origin.
	freePath, err := free.Path.StartAt(result.Path.Point(0)[:free.Path.Dim()]...)
	if err != nil {
		return err
	}
	freeData, err := r.recipe.DataChannelsOf(freePath)
	if err != nil {
		return err
	}
	result.Uncertainty = shareOfSize(free.Uncertainty*freePath.Diagonal(), own)
	result.Spread = spreadNear(result.Path, freePath, free.Spread)
	result.Data.Spread = spreadNear(own, freeData, free.Spread)
	switch {
	case fixes(free):
		return nil
	case free.Uncertainty == fullUncertainty || r.recipe.Sums():
		return r.unknownData(result, data)
	case r.recipe.TimeChannel() < 0:
		return nil
	}
	// The size of a series must not count its time, which has units of its own.
	s, err := r.newSearch()
	if err != nil {
		return err
	}
	outcome, err := s.Refit(data, data.Len())
	if err != nil {
		return err
	}
	outcome.Ending = max(outcome.Ending, restore.Underdetermined)
	return r.measure(result, s, outcome)
}

// spreadNear returns, for each point of a path, the spread at the nearest point of another
// that has about the same shape, in its first channels.
func spreadNear(path, other sigops.Path, spread []float64) []float64 {
	near := make([]float64, path.Len())
	for i := range near {
		point := path.Point(i)[:other.Dim()]
		least := math.Inf(1)
		for j := range other.Len() {
			gap := 0.0
			for c, value := range point {
				gap += (value - other.At(j, c)) * (value - other.At(j, c))
			}
			if gap < least {
				least, near[i] = gap, spread[j]
			}
		}
	}
	return near
}
