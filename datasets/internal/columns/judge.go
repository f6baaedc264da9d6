package columns

import (
	"cmp"
	"slices"
)

// A judge chooses among the partitions of an excerpt.
type judge struct {
	*reader
	*excerpt
	// favourite is what a look at the header would pick, or nil. Named says that it is by an id's name.
	favourite *partition
	named     bool
	calendar  map[int]bool // what isCalendar has found
}

// The points that a partition has before any evidence. See evidence.go for the scale.
const (
	namedPoints = 6   // a favourite by an id's name
	textPoints  = 3   // another favourite
	hintPoints  = 2   // any other id's name, or an index
	runPoints   = 1.5 // each path is one run of rows
	columnCost  = 0.5 // each column of an id
	// noiseCost is for paths that look like noise, against others that do not.
	noiseCost = 3
	// stubCost is for many paths of one or two points, against longer ones.
	stubCost = 4

	// A reading that loses by less than closeMargin is named in a note.
	closeMargin = 2.25
	mostRivals  = 3
	// mostIDColumns is how many columns a guessed id can have.
	mostIDColumns = 4
)

func (r *reader) newJudge(e *excerpt) *judge {
	return &judge{reader: r, excerpt: e, calendar: map[int]bool{}}
}

// choose returns the best partition, and those that are nearly as good. It is given the named favourite, or nil.
func (j *judge) choose(named *partition) (best *partition, rivals []*partition) {
	keys, all := j.candidates()
	all = j.findFavourite(named, all)
	slices.SortStableFunc(all, func(a, b *partition) int { return a.paths - b.paths })
	best = j.single
	if j.favourite != nil && (j.favourite.paths == 1 || j.lead(j.favourite, j.single) > 0) {
		best = j.favourite
	}
	best = j.contest(best, all)
	if best.rule == byRestart {
		best = j.asIDs(best, keys)
	}
	// Pairs have been tried. Longer ids grow from the best.
	for range mostIDColumns - 2 {
		if len(best.columns) > 1 {
			longer := j.joined(best, keys)
			all = append(all, longer...)
			best = j.contest(best, longer)
		}
	}
	return best, j.rivals(best, append(all, j.single))
}

// findFavourite sets the favourite, and returns the candidates with it among them.
func (j *judge) findFavourite(named *partition, all []*partition) []*partition {
	j.favourite = named
	j.named = j.favourite != nil
	if !j.named {
		j.favourite = j.textFavourite()
	}
	if j.favourite == nil {
		return all
	}
	at := slices.IndexFunc(all, j.favourite.same)
	if at < 0 {
		return append(all, j.favourite)
	}
	j.favourite = all[at]
	return all
}

// contest lets each candidate that beats a single path challenge the best so far.
func (j *judge) contest(best *partition, candidates []*partition) *partition {
	for _, p := range candidates {
		if !p.same(best) && j.lead(p, best) > 0 && (best.paths == 1 || j.lead(p, j.single) > 0) {
			best = p
		}
	}
	return best
}

// rivals returns the candidates that lose narrowly to the best, the closest first.
func (j *judge) rivals(best *partition, candidates []*partition) []*partition {
	var rivals []*partition
	margins := map[*partition]float64{}
	for _, p := range candidates {
		if p.same(best) || slices.ContainsFunc(rivals, p.same) {
			continue
		}
		margins[p] = j.lead(best, p)
		// Whoever named an id should hear that it was passed over.
		passedOver := j.named && p == j.favourite && !best.refines(p)
		if passedOver || margins[p] < closeMargin && (p.paths == 1 || j.lead(p, j.single) > -closeMargin) {
			rivals = append(rivals, p)
		}
	}
	slices.SortStableFunc(rivals, func(a, b *partition) int { return cmp.Compare(margins[a], margins[b]) })
	return rivals[:min(len(rivals), mostRivals)]
}

// lead returns by how many points one partition is better than another.
func (j *judge) lead(p, other *partition) float64 {
	switch {
	case p.refines(other):
		return j.leadOfFiner(p, other)
	case other.refines(p):
		return -j.leadOfFiner(other, p)
	}
	return j.standing(p, other) - j.standing(other, p)
}

// standing returns a partition's points against one that cuts across it.
func (j *judge) standing(p, other *partition) float64 {
	e := j.weigh(p, other)
	points := e.order + e.jumps + j.namePoints(p, p.columns) - columnCost*float64(len(p.columns))
	if !e.unbroken {
		points += e.restarts
	}
	if p.contiguous() {
		points += runPoints
	}
	if e.noisy {
		points -= noiseCost
	}
	if p.stubby() && p != j.favourite {
		points -= stubCost
	}
	return points
}

// namePoints returns what a partition earns by the names of some of its columns.
func (j *judge) namePoints(p *partition, columns []int) float64 {
	hasFavourite := j.favourite != nil && p.rule == j.favourite.rule && slices.Contains(columns, j.favourite.columns[0])
	switch {
	case hasFavourite && j.named && (p == j.favourite || len(columns) > 1):
		return namedPoints
	case p == j.favourite:
		return textPoints
	case p.rule != byRestart && j.allHinted(columns):
		return hintPoints
	}
	return 0
}
