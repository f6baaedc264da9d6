package learn

import (
	"cmp"
	"context"
	"slices"

	"github.com/sigbook/sigbook/sigops"
)

// A candidate votes only if its loss is at most nearBest times the least, plus that of
// a doubt about one path. Where all are right, the ratio alone would mean little.
const nearBest, doubtLoss = 1.5, 0.1

// ranked lists the best candidate of each family, from the least loss up.
func ranked(candidates []candidate) []int {
	order := upTo(len(candidates))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(candidates[a].Loss, candidates[b].Loss) })
	seen := map[int]bool{}
	return slices.DeleteFunc(order, func(i int) bool {
		repeated := seen[candidates[i].family]
		seen[candidates[i].family] = true
		return repeated
	})
}

// model elects the voters of a finished search, and fits each to the whole training set.
func (s *search) model(ctx context.Context, report func(share float64)) (Model, error) {
	m := Model{Classes: s.y.classes, Compared: len(s.sample), Limited: s.limited}
	m.Folds = slices.Repeat([]int{notHeldOut}, len(s.tracks))
	for _, path := range pick(s.sample, s.validation.heldOut) {
		m.Folds[path] = s.folds.of[path]
	}
	candidates := pick(s.candidates, ranked(s.candidates))
	allowed := nearBest * candidates[0].Loss
	if s.y.classes != nil {
		allowed += doubtLoss / float64(len(s.validation.heldOut))
	}
	voters := 0
	for place, c := range candidates {
		c.Votes = place < s.options.Voters && c.Loss <= allowed
		if c.Votes {
			voters++
		}
		m.Trials = append(m.Trials, c.Trial)
	}
	for place, c := range candidates[:voters] {
		v, err := s.fitVoter(ctx, c, s.options.Seed+uint64(place))
		if err != nil {
			return Model{}, err
		}
		m.Warnings = append(m.Warnings, v.predictor.Warnings...)
		v.predictor.Warnings = nil
		m.voters = append(m.voters, v)
		report(float64(place+1) / float64(voters))
	}
	m.Warnings = slices.Compact(slices.Sorted(slices.Values(m.Warnings)))
	return m, nil
}

func (s *search) fitVoter(ctx context.Context, c candidate, seed uint64) (voter, error) {
	extractor, err := newExtractor(s.units, c.Recipe)
	if err != nil {
		return voter{}, err
	}
	batch := sigops.BatchOptions{Workers: s.options.Workers}
	features, err := extractor.Extract(ctx, s.tracks, batch)
	if err != nil {
		return voter{}, err
	}
	request := fitting{method: c.Method, penalties: c.penalties, effort: s.budget.voters, seed: seed, batch: batch}
	if c.Method == Ridge {
		request.penalties = []float64{c.Penalty} // it needs no warm start
	}
	s.spent += s.voterWork(c.Recipe, request)
	predictor, err := newPredictor(ctx, features, s.y, request)
	return voter{extractor, predictor, c.sharpness}, err
}
