package invert

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/balance"
	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/polyline"
	"github.com/sigbook/sigbook/sigops/invert/internal/search"
)

const (
	// progressSteps is the total that Invert reports progress against.
	progressSteps = 100
	// Under leastTimeDepth almost any channel seems never to turn back.
	leastTimeDepth = 4
)

var reasons = map[search.Ending]Reason{
	search.Converged:       Converged,
	search.ExactPolyline:   ExactPolyline,
	search.IncrementOnly:   IncrementOnly,
	search.NoiseLimit:      NoiseLimit,
	search.Underdetermined: Underdetermined,
	search.Stalled:         Stalled,
	search.WorkLimit:       WorkLimit,
	search.Overfitted:      Overfitted,
	search.SegmentLimit:    SegmentLimit,
}

// A refinement is one run of Auto or Refine. The doc of package search describes the method.
type refinement struct {
	*target
	options Options
	// searched is what the search sees: the target's balanced signature, turned so
	// that time, if there is any, is its first channel.
	searched balance.Signature
	starts   []*search.Node
	// depth is how many levels the outcome was free to fit.
	depth int
}

func (t *target) refine(ctx context.Context, meter *fit.Meter, options Options) (Result, error) {
	if options.Method == Auto {
		if path, ok := t.exactAxisPath(options.Segments); ok {
			result := stopped(ExactPolyline)
			result.Stages = []Stage{{Name: string(Axis), Path: path, Chosen: true}}
			return result, nil
		}
	}
	err := limit.Check(search.Memory(t.balanced.Tensor),
		"the search for a path in %d channels at depth %d", t.sig.Dim(), t.sig.Depth())
	if err != nil {
		return Result{}, err
	}
	watch(meter, search.MaxWork, options.Progress)
	r := refinement{target: t, options: options, searched: t.balanced}
	outcome, err := r.search(ctx, meter)
	if err != nil {
		return Result{}, err
	}
	result := stopped(reasons[outcome.Ending])
	if meter.Late() {
		result = stopped(TimeLimit)
	}
	if result.Stages, err = r.stages(outcome.Node); err != nil {
		return Result{}, err
	}
	return result, r.admitUnreadLevels(&result)
}

// admitUnreadLevels says so if the path misses levels that had too many words to fit. The
// search never saw those, and may have ended as if all was well.
func (r *refinement) admitUnreadLevels(result *Result) error {
	if r.depth == r.sig.Depth() || result.Reason.cutShort() {
		return nil
	}
	byLevel, err := residuals(r.sig, result.Stages[len(result.Stages)-1].Path)
	if err != nil {
		return err
	}
	missed := floats.Norm(byLevel[r.depth:], 2)
	if missed <= max(loosestMatch, r.noise, r.defect) {
		return nil
	}
	result.Warnings = append(result.Warnings, fmt.Sprintf(
		"the search fitted only the first %d of the %d levels, as the rest have too many words, "+
			"and the path misses those by %.2g", r.depth, r.sig.Depth(), missed))
	// These two reasons already explain a poor fit.
	if result.Reason != Overfitted && result.Reason != SegmentLimit {
		result.Reason, result.Stop = WorkLimit, sentences[WorkLimit]
	}
	return nil
}

// watch has a meter report its progress towards a limit on work, if anyone wants to know.
func watch(meter *fit.Meter, limit float64, progress sigops.Progress) {
	if progress != nil {
		meter.Watch(limit/progressSteps, func(done int) { progress(min(done, progressSteps-1), progressSteps) })
	}
}

func (r *refinement) search(ctx context.Context, meter *fit.Meter) (search.Outcome, error) {
	time, err := r.findTime(r.options.Time)
	if err != nil && r.options.Time > 0 {
		return search.Outcome{}, err
	}
	isSeries := err == nil && (time.known || r.infersTime()) && r.searched.Dim() > 1
	if isSeries {
		if r.searched, err = r.balanced.Along(time.channel); err != nil {
			return search.Outcome{}, err
		}
	}
	if err := r.gatherStarts(ctx); err != nil {
		return search.Outcome{}, err
	}

	s := search.New(r.searched.Tensor, r.noise, meter)
	r.depth = s.Depth()
	var outcome search.Outcome
	if !isSeries {
		outcome = s.Curve(r.starts, r.options.Method == Auto)
	} else if outcome, err = r.searchSeries(s, time); err != nil {
		return search.Outcome{}, err
	}
	if r.options.Segments > 0 {
		outcome = s.WithSegments(r.options.Segments, outcome, isSeries && time.known)
	}
	return outcome, nil
}

// infersTime reports whether to treat a channel as time only because it seems
// never to turn back. Noise would hide its turning back.
func (r *refinement) infersTime() bool {
	unguided := r.options.Method == Auto && r.options.Guess.Len() == 0
	return unguided && r.sig.Depth() >= leastTimeDepth && r.noise < search.HighNoise
}

// searchSeries adds the closed form for a series to the starts, and searches from it.
func (r *refinement) searchSeries(s *search.Search, time timeChannel) (search.Outcome, error) {
	path, degree, err := r.series(time.channel)
	if err != nil {
		return search.Outcome{}, err
	}
	if err := r.addStart(string(Series), path); err != nil {
		return search.Outcome{}, err
	}
	start := r.starts[len(r.starts)-1]
	// A large defect that spares the series' own words marks a mean. The closed form
	// then gives the mean series, which no fit could improve.
	if r.noise > search.HighNoise && degree == r.sig.Depth() {
		r.depth = degree
		return search.Outcome{Node: start, Ending: search.NoiseLimit}, nil
	}
	return s.Series(start, r.starts, time.known), nil
}

// gatherStarts runs the closed forms. One that does not apply is left out.
func (r *refinement) gatherStarts(ctx context.Context) error {
	if r.options.Guess.Len() > 0 {
		if err := r.addStart("guess", r.options.Guess); err != nil || r.options.Method == Refine {
			return err
		}
	}
	// Insertion weighs channels by their size, so it does better in balanced ones.
	path, err := insertion(r.searched.Tensor)
	if err != nil {
		return err
	}
	r.starts = append(r.starts, &search.Node{Line: polyline.Of(path), Name: string(Insertion)})
	if r.options.Method == Refine {
		return nil
	}
	steps, _, err := symmetrizeTensor(ctx, r.searched.Tensor, r.options.Symmetrize)
	if err == nil {
		r.starts = append(r.starts, &search.Node{Line: polyline.Of(steps.Path), Name: string(Symmetrize)})
	} else if r.options.Symmetrize != (SymmetrizeOptions{}) {
		return err
	}
	if path, err := r.monotone(); err == nil {
		return r.addStart(string(Monotone), path)
	}
	return nil
}

// addStart adds a path that is in the original channels.
func (r *refinement) addStart(name string, path sigops.Path) error {
	image, err := path.Transform(r.searched.Into)
	if err != nil {
		return fmt.Errorf("the %s: %w", name, err)
	}
	r.starts = append(r.starts, &search.Node{Line: polyline.Of(image), Name: name})
	return nil
}

// stages returns the starts that lost, and then the way from the one that won to the end.
func (r *refinement) stages(end *search.Node) ([]Stage, error) {
	var way []*search.Node
	for node := end; node != nil; node = node.Parent {
		way = append(way, node)
	}
	slices.Reverse(way)
	losers := slices.DeleteFunc(r.starts, func(start *search.Node) bool { return start == way[0] })
	var stages []Stage
	for i, node := range append(losers, way...) {
		path, err := node.Path()
		if err == nil {
			path, err = path.Transform(r.searched.Back)
		}
		if err != nil {
			return nil, fmt.Errorf("the reconstruction: %w", err)
		}
		stages = append(stages, Stage{Name: node.Name, Path: path, Chosen: i >= len(losers)})
	}
	return stages, nil
}
