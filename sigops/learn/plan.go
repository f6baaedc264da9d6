package learn

// A plan is a recipe with the methods to try on it, and the work that they take.
type plan struct {
	recipe   Recipe
	requests []fitting
	work     float64
	// complete says that the limits left out no method.
	complete bool
}

// methods lists those to compare, the most dependable first.
func (s *search) methods() []Method {
	switch {
	case s.options.Method != "":
		return []Method{s.options.Method}
	case s.validation.y.classes == nil:
		return []Method{Trees, Ridge, Lasso}
	}
	return []Method{Trees, Ridge, Logistic}
}

// plan returns the methods that a setting has room for, or all of them if it is forced.
func (s *search) plan(at setting, forced bool) plan {
	dim, v := len(s.units.Channels), s.validation
	p := plan{recipe: at.recipe(dim, s.options), complete: true}
	columns := p.recipe.columnCount(dim)
	if !forced && (columns > mostColumns || s.plannedPaths()*columns > mostValues) {
		return plan{}
	}
	sampled := problem{float64(len(v.tracks)), columns, float64(v.y.outputs())}
	p.work = extractionWork(p.recipe, sampled.paths, s.points, dim)
	for _, method := range s.methods() {
		request := fitting{method: method, effort: searchEffort, seed: s.options.Seed}
		request.penalties = penaltyGrid(method, columns, v.y)
		if s.options.Penalty != 0 {
			request.penalties = []float64{s.options.Penalty}
		}
		work := request.scoringWork(sampled)
		for _, split := range v.splits {
			work += request.work(problem{float64(len(split.train)), columns, sampled.outputs}, v.y)
		}
		// More folds than the default are the caller's choice, and do not narrow the search.
		work *= min(defaultFolds/float64(len(v.splits)), 1)
		final := request
		final.effort = s.budget.voters
		if forced || (p.work+work <= s.budget.eachRecipe && s.voterWork(p.recipe, final) <= voterWork) {
			p.requests = append(p.requests, request)
			p.work += work
		} else {
			p.complete = false
		}
	}
	return p
}

func (s *search) plannedPaths() float64 { return min(float64(len(s.tracks)), mostPlannedPaths) }

// voterWork is that of fitting a recipe to the whole training set.
func (s *search) voterWork(recipe Recipe, request fitting) float64 {
	dim := len(s.units.Channels)
	whole := problem{s.plannedPaths(), recipe.columnCount(dim), float64(s.y.outputs())}
	return extractionWork(recipe, whole.paths, s.points, dim) + request.work(whole, s.y)
}

// affordable shrinks a setting until it has room for every method. The smallest is returned in any case.
func (s *search) affordable(at setting) (setting, plan) {
	at.levels = min(at.levels, s.mostLevels())
	for {
		p := s.plan(at, false)
		smaller, exists := at.smaller()
		if p.complete || !exists {
			return at, p
		}
		at = smaller
	}
}
