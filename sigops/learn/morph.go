package learn

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/label"
	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/sigops"
)

// A Move is a path that was changed to have other features, by inverting them.
type Move struct {
	// Path has as many points as the path that was changed, at the same times.
	Path sigops.Path
	// Prediction is the model's for it, as a row of [Model.Predict].
	Prediction []float64
	// Residual is how far its features are from those asked for, as a share of how far they were.
	Residual float64
	// Limited says that the inversion reached its limit on work.
	Limited bool
}

// mostMoves bounds the paths of one call.
const mostMoves = 100

// Morph moves a track towards a class, or a number, in equal steps. The first move is the track itself.
//
// Of the examples that the model most firmly gives that class or number, the goal is the one nearest
// to the track. Each step moves the features that the model uses further towards the goal's,
// and inverts them, each weighted by its importance. What the model ignores is left as it was.
func (m Model) Morph(
	ctx context.Context, track Track, towards string, steps int, examples []Track, options sigops.BatchOptions,
) (moves []Move, goal int, err error) {
	if steps < 1 || steps > mostMoves {
		return nil, 0, fmt.Errorf("the number of steps must be from 1 to %d, not %d", mostMoves, steps)
	}
	if err := m.check(nil); err != nil {
		return nil, 0, err
	}
	if err := track.check(len(m.Channels())); err != nil {
		return nil, 0, fmt.Errorf("the path to move: %w", err)
	}
	batch := sigops.BatchOptions{Workers: options.Workers}
	firm, err := m.firmExamples(ctx, examples, towards, batch)
	if err != nil {
		return nil, 0, err
	}
	from, err := m.terms(ctx, track)
	if err != nil {
		return nil, 0, err
	}
	nearest, err := nearestByTerms(ctx, from, pick(examples, firm), batch)
	if err != nil {
		return nil, 0, renumbered(err, firm)
	}
	goal = firm[nearest]
	to, err := m.terms(ctx, examples[goal])
	if err != nil {
		return nil, 0, err
	}
	matcher := newMatcher(track, []Track{track, examples[goal]}, m.voters[0].extractor.units)
	moves = make([]Move, steps+1)
	err = parallel.Each(ctx, len(moves), 1, options.Progress, func(step int) (err error) {
		moves[step], err = m.move(ctx, matcher, between(from, to, float64(step)/float64(steps)))
		return err
	})
	if err != nil {
		return nil, 0, err
	}
	return moves, goal, nil
}

// firmExamples lists the examples that the model most firmly gives a class or a number.
func (m Model) firmExamples(
	ctx context.Context, examples []Track, towards string, options sigops.BatchOptions,
) ([]int, error) {
	// The firm ones are the surer half of a class, or the twentieth of all that is nearest to a number.
	const shareOfClass, shareOfNumbers = 0.5, 0.05
	class := slices.Index(m.Classes, towards)
	number, isNumber := label.Number(towards)
	if m.Classes != nil && class < 0 {
		return nil, m.errNoClass(towards)
	}
	if m.Classes == nil && !isNumber {
		return nil, fmt.Errorf("the model predicts numbers, and %q is not one", towards)
	}
	predictions, err := m.Predict(ctx, examples, options)
	if err != nil {
		return nil, err
	}
	firm, share := upTo(len(examples)), shareOfNumbers
	doubt := func(i int) float64 { return math.Abs(predictions.At(i, 0) - number) }
	if m.Classes != nil {
		firm = slices.DeleteFunc(firm, func(i int) bool { return floats.MaxIdx(predictions.RawRowView(i)) != class })
		share = shareOfClass
		doubt = func(i int) float64 { return 1 - predictions.At(i, class) }
	}
	if len(firm) == 0 {
		return nil, fmt.Errorf("the model takes none of the %s for %q, so there is nothing to move towards",
			prose.Count(len(examples), "path"), towards)
	}
	slices.SortStableFunc(firm, func(a, b int) int { return cmp.Compare(doubt(a), doubt(b)) })
	return firm[:int(math.Ceil(share*float64(len(firm))))], nil
}

func (m Model) errNoClass(name string) error {
	const mostListed = 20
	nearest := prose.Nearest(name, m.Classes...)
	if nearest != "" {
		return fmt.Errorf("the model has no class %q: did you mean %q?", name, nearest)
	}
	if len(m.Classes) > mostListed {
		return fmt.Errorf("the model has no class %q", name)
	}
	return fmt.Errorf("the model has no class %q: its classes are %s", name, strings.Join(m.Classes, ", "))
}

// terms returns each voter's features of a track. A standardised feature weighs as much as its importance.
func (m Model) terms(ctx context.Context, track Track) ([]term, error) {
	terms := make([]term, len(m.voters))
	for i, v := range m.voters {
		width := v.extractor.width()
		terms[i] = term{v.extractor, make([]float64, width), make([]float64, width)}
		if err := v.extractor.extract(ctx, terms[i].values, track); err != nil {
			return nil, err
		}
		scaler := v.predictor.scaler
		for j, share := range v.predictor.importance() {
			terms[i].weights[scaler.Columns[j]] = share / (scaler.Deviations[j] * scaler.Deviations[j])
		}
	}
	return terms, nil
}

// nearestByTerms returns the index of the track with the least misfit.
func nearestByTerms(ctx context.Context, terms []term, tracks []Track, options sigops.BatchOptions) (int, error) {
	misfits := make([]float64, len(tracks))
	err := parallel.Each(ctx, len(tracks), options.Workers, nil, func(i int) error {
		for _, t := range terms {
			features := make([]float64, len(t.values))
			if err := t.extractor.extract(ctx, features, tracks[i]); err != nil {
				return atRow(ctx, i, err)
			}
			for j, weight := range t.weights {
				misfits[i] += weight * (features[j] - t.values[j]) * (features[j] - t.values[j])
			}
		}
		return nil
	})
	return floats.MinIdx(misfits), err
}

// between returns the terms that lie a share of the way from some to others.
func between(from, to []term, share float64) []term {
	terms := slices.Clone(from)
	for i := range terms {
		change := floats.SubTo(make([]float64, len(from[i].values)), to[i].values, from[i].values)
		terms[i].values = floats.AddScaledTo(change, from[i].values, share, change)
	}
	return terms
}

// move matches some terms, and predicts from the path that does.
func (m Model) move(ctx context.Context, matcher *matcher, terms []term) (Move, error) {
	move, err := matcher.match(ctx, terms)
	if err != nil {
		return Move{}, err
	}
	prediction := mat.NewDense(1, m.voters[0].predictor.outputs, nil)
	err = m.predict(ctx, prediction, []Track{{move.Path, matcher.track.Times}})
	move.Prediction = prediction.RawRowView(0)
	return move, err
}
