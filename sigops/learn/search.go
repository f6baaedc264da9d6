package learn

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
)

// The search takes a sample of up to mostSampled paths. It halves that, down to
// fewestSampled, for as long as a start is too much work.
const mostSampled, fewestSampled = 2000, 200

// A budget bounds a search.
type budget struct {
	recipes int
	// work is the most for all the recipes, and eachRecipe for one.
	work, eachRecipe float64
	voters           effort
}

var fullBudget = budget{recipes: 24, work: searchWork, eachRecipe: searchWork / 6, voters: finalEffort}

// A search compares recipes and methods by cross-validation. From each of the starts, it makes
// each move in turn on the best setting so far that the move takes somewhere new.
type search struct {
	training
	// points is the mean length of the paths.
	points float64
	// durationsVary says that timestamps would show more than time does.
	durationsVary bool
	// sample lists the paths of the validation.
	sample     []int
	validation validation

	// visits holds the settings that were tried, the best first, and seen their recipes.
	visits     []visit
	seen       map[string]bool
	candidates []candidate
	budget     budget
	spent      float64
	// limited says that the limits on work and memory kept the search from something.
	limited bool
}

type visit struct {
	setting setting
	loss    float64
}

func newSearch(t training, limit budget) (*search, error) {
	s := &search{training: t, budget: limit, seen: map[string]bool{}}
	for _, track := range t.tracks {
		s.points += float64(track.Path.Len()) / float64(len(t.tracks))
		s.durationsVary = s.durationsVary || math.Abs(track.duration()/t.units.Duration-1) > sameTime
	}
	for size := min(len(t.tracks), mostSampled); ; size /= 2 {
		s.sample = t.folds.sample(t.y, size, t.options.Seed)
		var err error
		if s.validation, err = newValidation(t, s.sample); err != nil {
			return nil, err
		}
		_, first := s.affordable(starts[0])
		if first.complete || size/2 < fewestSampled {
			return s, nil
		}
	}
}

// mostLevels keeps the narrowest windows at least about a segment long.
func (s *search) mostLevels() int { return min(1+int(math.Log2(max(s.points, 1))), mostLevels) }

// allows reports whether a setting lies in the space that is searched.
func (s *search) allows(at setting) bool {
	if at.clock == stepname.Timestamps && (!s.durationsVary || at.roughness == stepname.LeadLag) {
		return false
	}
	return at.depth >= 1 && at.depth <= mostDepth && at.levels >= 1 && at.levels <= s.mostLevels()
}

// run fills in the candidates. It reports the share of the search that is done.
func (s *search) run(ctx context.Context, report func(share float64)) error {
	try := func(at setting, p plan) error {
		err := s.try(ctx, at, p)
		report(min(max(s.spent/s.budget.work, float64(len(s.visits))/float64(s.budget.recipes)), 1))
		return err
	}
	for i, start := range starts {
		at, p := s.affordable(start)
		if i == 0 && !p.complete {
			p = s.plan(at, true)
		}
		if len(p.requests) == 0 || s.seen[p.recipe.String()] {
			continue
		}
		if err := try(at, p); err != nil {
			return err
		}
	}
	for turn, idle := 0, 0; idle < len(moves) && len(s.visits) < s.budget.recipes; turn++ {
		// Lesser settings are moved only once the best has nowhere new to go.
		at, p, found := s.next(moves[turn%len(moves)], s.hasMove(s.visits[0].setting))
		if !found {
			idle++
			continue
		}
		idle = 0
		if err := try(at, p); err != nil {
			return err
		}
	}
	if len(s.candidates) == 0 {
		return errConstant
	}
	return nil
}

// next returns where a move takes the best setting, or else the best that it takes somewhere new.
func (s *search) next(move func(*setting), onlyBest bool) (setting, plan, bool) {
	for _, from := range s.visits {
		at, p, found := s.moved(from.setting, move)
		if found || onlyBest {
			return at, p, found
		}
	}
	return setting{}, plan{}, false
}

func (s *search) hasMove(from setting) bool {
	return slices.ContainsFunc(moves, func(move func(*setting)) bool {
		_, _, found := s.moved(from, move)
		return found
	})
}

// moved makes a move, and reports whether it leads to a new recipe that there is room for.
func (s *search) moved(at setting, move func(*setting)) (setting, plan, bool) {
	move(&at)
	if !s.allows(at) || s.seen[at.recipe(len(s.units.Channels), s.options).String()] {
		return at, plan{}, false
	}
	p := s.plan(at, false)
	fits := len(p.requests) > 0 && s.spent+p.work <= s.budget.work
	s.limited = s.limited || !fits || !p.complete
	return at, p, fits
}

// try cross-validates a plan.
func (s *search) try(ctx context.Context, at setting, p plan) error {
	extractor, err := newExtractor(s.units, p.recipe)
	if err != nil {
		return err
	}
	features, err := extractor.Extract(ctx, s.validation.tracks, sigops.BatchOptions{Workers: s.options.Workers})
	if err != nil {
		return renumbered(err, s.sample)
	}
	families, err := s.validation.run(ctx, features, p.requests, s.options.Workers)
	if err != nil {
		return err
	}
	scaler, err := newScaler(features, upTo(len(s.validation.tracks)))
	if err != nil {
		return err
	}
	if len(scaler.Columns) == 0 {
		families = nil // there would be nothing to fit a voter to
	}
	least := math.Inf(1)
	for _, family := range families {
		number := len(s.candidates)
		for _, c := range family {
			c.family, c.Recipe, c.Features = number, extractor.Recipe(), extractor.width()
			s.candidates = append(s.candidates, c)
			least = min(least, c.Loss)
		}
	}
	s.spent += p.work
	s.seen[p.recipe.String()] = true
	s.visits = append(s.visits, visit{at, least})
	slices.SortStableFunc(s.visits, func(a, b visit) int { return cmp.Compare(a.loss, b.loss) })
	return nil
}
