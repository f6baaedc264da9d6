package learn

import (
	"cmp"
	"errors"
	"slices"
)

// These types are format version 1 of a model's file, with those that they name. To change one, or the
// features that a recipe gives, raise the version and go on reading this one.

type storedModel struct {
	Classes  []string      `json:"classes"`
	Score    float64       `json:"score"`
	Scored   int           `json:"scored"`
	Nested   bool          `json:"nested"`
	Trials   []storedTrial `json:"trials"`
	Compared int           `json:"compared"`
	Folds    []int         `json:"folds"`
	Limited  bool          `json:"limited"`
	Warnings []string      `json:"warnings"`
	Units    units         `json:"units"`
	Voters   []storedVoter `json:"voters"`
}

type storedRecipe struct {
	Steps    []string   `json:"steps"`
	Depth    int        `json:"depth"`
	Channels Channels   `json:"channels"`
	Windows  windowKind `json:"windows"`
	Levels   int        `json:"levels,omitempty"`
	Width    float64    `json:"width,omitempty"`
	Step     float64    `json:"step,omitempty"`
}

type storedTrial struct {
	Recipe   storedRecipe `json:"recipe"`
	Features int          `json:"features"`
	Method   Method       `json:"method"`
	Penalty  float64      `json:"penalty"`
	Score    float64      `json:"score"`
	Loss     float64      `json:"loss"`
	Votes    bool         `json:"votes"`
	Limited  bool         `json:"limited"`
}

type storedVoter struct {
	Recipe    storedRecipe `json:"recipe"`
	Method    Method       `json:"method"`
	Scaler    scaler       `json:"scaler"`
	Fit       fitted       `json:"fit"`
	Sharpness float64      `json:"sharpness"`
}

func storeRecipe(r Recipe) storedRecipe {
	w := r.Windows
	return storedRecipe{r.Steps, r.Depth, r.Channels, w.kind, w.levels, w.width, w.step}
}

func (r storedRecipe) recipe() Recipe {
	return Recipe{r.Steps, r.Depth, Windows{r.Windows, r.Levels, r.Width, r.Step}, r.Channels}
}

func store(m Model) storedModel {
	s := storedModel{
		Classes: m.Classes, Score: m.Score, Scored: m.Scored, Nested: m.Nested, Compared: m.Compared, Folds: m.Folds,
		Limited: m.Limited, Warnings: m.Warnings, Units: m.voters[0].extractor.units,
	}
	for _, t := range m.Trials {
		s.Trials = append(s.Trials,
			storedTrial{storeRecipe(t.Recipe), t.Features, t.Method, t.Penalty, t.Score, t.Loss, t.Votes, t.Limited})
	}
	for _, v := range m.voters {
		p := v.predictor
		s.Voters = append(s.Voters,
			storedVoter{storeRecipe(v.extractor.recipe), p.method, p.scaler, p.fitted, v.sharpness})
	}
	return s
}

// model checks that the parts fit, so that no file can make a prediction panic.
func (s storedModel) model() (Model, error) {
	dim := len(s.Units.Channels)
	if dim == 0 || len(s.Units.Means) != dim || !arePositive(s.Units.Scales, dim) || !(s.Units.Duration > 0) {
		return Model{}, errors.New("its channels and their scales do not fit together")
	}
	if len(s.Voters) == 0 || (s.Classes != nil && len(s.Classes) < 2) {
		return Model{}, errors.New("it has no voters, or fewer than two classes")
	}
	m := Model{
		Classes: s.Classes, Score: s.Score, Scored: s.Scored, Nested: s.Nested, Compared: s.Compared, Folds: s.Folds,
		Limited: s.Limited, Warnings: s.Warnings,
	}
	for _, t := range s.Trials {
		m.Trials = append(m.Trials,
			Trial{t.Recipe.recipe(), t.Features, t.Method, t.Penalty, t.Score, t.Loss, t.Votes, t.Limited})
	}
	for _, v := range s.Voters {
		extractor, err := newExtractor(s.Units, v.Recipe.recipe())
		if err != nil {
			return Model{}, err
		}
		p := Predictor{
			Classes: s.Classes, method: v.Method, columns: extractor.width(), outputs: max(len(s.Classes), 1),
			scaler: v.Scaler, fitted: v.Fit,
		}
		if err := cmp.Or(checkMethod(v.Method, 0), p.checkParts()); err != nil {
			return Model{}, err
		}
		m.voters = append(m.voters, voter{extractor, p, v.Sharpness})
	}
	return m, nil
}

func (p Predictor) checkParts() error {
	used := len(p.scaler.Columns)
	if used == 0 || slices.Min(p.scaler.Columns) < 0 || slices.Max(p.scaler.Columns) >= p.columns ||
		len(p.scaler.Means) != used || !arePositive(p.scaler.Deviations, used) {
		return errors.New("its features and their scales do not fit together")
	}
	switch {
	case p.fitted.Forest != nil:
		return p.fitted.Forest.Check(used, len(p.Classes))
	case p.fitted.Linear != nil:
		return p.fitted.Linear.Check(used, p.outputs)
	}
	return errors.New("a voter has neither weights nor trees")
}

// arePositive reports whether there are count values, which is at least 1, and all are above 0.
func arePositive(values []float64, count int) bool {
	return len(values) == count && slices.Min(values) > 0
}
