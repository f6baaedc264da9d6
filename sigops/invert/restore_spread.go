package invert

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/restore"
)

// The original's largest gap from a result is seldom more than drawMargin times the
// root mean square of the draws' largest gaps.
const drawMargin = 1.4

// measureSeries fills in the uncertainty of data on a grid, from its rivals at each point.
func (r *restoration) measureSeries(result *Result, s *restore.Search, outcome restore.Outcome) error {
	draws, minima := s.Rivals(outcome)
	widest, spread, err := gapsAmong(outcome.Data(), draws, minima, r.recipe.Own)
	if err != nil {
		return err
	}
	own, err := r.recipe.Own(outcome.Data())
	if err != nil {
		return err
	}
	result.Uncertainty, result.Data.Spread = shareOfSize(widest, own), spread
	if outcome.Ending == restore.Exact && own.Diagonal() == 0 {
		result.Uncertainty = 0 // rounding is no share of nothing
	}
	if outcome.Guessed && (r.recipe.Sums() || r.recipe.TimeChannel() < 0) {
		// Data of another length would have other values.
		result.Uncertainty, result.Data.Spread = r.unknown(own)
	}
	_, result.Spread, err = gapsAmong(outcome.Data(), draws, minima, r.whole.Apply)
	return err
}

// gapsAmong returns how far rivals lie from data of the same grid, at worst and at each
// point, when each is made into a path. The draws count together, and so do the minima.
func gapsAmong(
	data restore.Data, draws, minima []restore.Data, asPath func(restore.Data) (sigops.Path, error),
) (widest float64, spread []float64, err error) {
	path, err := asPath(data)
	if err != nil {
		return 0, nil, err
	}
	spread = make([]float64, path.Len())
	for group, rivals := range [][]restore.Data{draws, minima} {
		share := 1 / math.Sqrt(float64(len(rivals)))
		if group == 0 {
			share *= drawMargin
		}
		for _, rival := range rivals {
			gaps := slices.Repeat([]float64{path.Diagonal()}, path.Len()) // for a rival that overflows
			other, err := asPath(rival)
			for i := 0; i < len(gaps) && err == nil; i++ {
				gaps[i] = floats.Distance(path.Point(i), other.Point(i), 2)
			}
			widest = math.Hypot(widest, share*floats.Max(gaps))
			for i, gap := range gaps {
				spread[i] = math.Hypot(spread[i], share*gap)
			}
		}
	}
	return widest, spread, nil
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
