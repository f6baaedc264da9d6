package columns

import (
	"slices"

	"github.com/sigbook/sigbook/datasets/internal/raw"
)

// A reason says why a column of numbers is no channel, or may be none.
type reason string

const (
	secondClock reason = "a second clock"
	partOfDate  reason = "a part of the date"
	counter     reason = "a counter"
	attribute   reason = "constant along each path"
	fixedID     reason = "one number throughout"
)

// A sorter tells the channels from the other columns of numbers, by how they move along the paths.
type sorter struct {
	*judge
	paths *partition
	// open has the columns that are channels unless they are shown not to be.
	open []*series
	// namesSayLittle says that the paths were found with no help from names. The columns
	// then go by their behaviour alone; otherwise a clock is expected to be named as one.
	namesSayLittle bool
	time           *clock
}

func (j *judge) newSorter(paths *partition) *sorter {
	s := &sorter{judge: j, paths: paths, namesSayLittle: paths.paths > 1 && !j.hinted(paths)}
	for _, candidate := range j.series {
		isID := paths.rule == byValue && slices.Contains(paths.columns, candidate.column)
		if !j.taken[candidate.column] && !isID {
			s.open = append(s.open, candidate)
		}
	}
	return s
}

// setTime takes the time's columns from among the channels.
func (s *sorter) setTime(time *clock) {
	s.time = time
	if time != nil {
		inTime := func(open *series) bool { return slices.Contains(time.columns, open.column) }
		s.open = slices.DeleteFunc(s.open, inTime)
	}
}

// sort returns the columns that are no channels, and those that are taken as channels with some doubt.
func (s *sorter) sort() (excluded, suspects map[int]reason) {
	excluded, suspects = map[int]reason{}, map[int]reason{}
	for _, candidate := range s.open {
		why, sure := s.classify(candidate)
		if sure {
			excluded[candidate.column] = why
		} else if why != "" {
			suspects[candidate.column] = why
		}
	}
	if len(excluded) < len(s.open) || s.channels != nil {
		return excluded, suspects
	}
	// Something is the channel: the last column that moves, or else all of them.
	for _, candidate := range slices.Backward(s.open) {
		if s.paths.trend(candidate).travel > 0 {
			delete(excluded, candidate.column)
			return excluded, suspects
		}
	}
	return nil, nil
}

// classify returns what a column looks like other than a channel, if anything, and whether that is sure.
func (s *sorter) classify(candidate *series) (why reason, sure bool) {
	trend := s.paths.trend(candidate)
	switch {
	case trend.steps == 0:
		return "", false
	case trend.constant() && candidate.varies():
		return attribute, !s.isCoordinate(candidate) || !s.anyCoordinateMoves()
	case s.isCoordinate(candidate), raw.IsNone(s.options.Time):
		return "", false
	case s.isPartOfDate(candidate):
		return partOfDate, true
	case trend.constant():
		return s.classifyConstant(candidate)
	case s.isCounter(candidate), s.countsWithinTicks(candidate):
		return counter, true
	case s.numbersRows(candidate) && candidate.column == 0 && trend.steps >= leastCounted:
		return counter, false
	}
	return s.classifyClock(candidate)
}

// leastCounted is the fewest steps in which counting up is more than chance.
const leastCounted = 3

// classifyConstant takes a whole number that stands before the time and the channels for the id of the only path.
func (s *sorter) classifyConstant(candidate *series) (why reason, sure bool) {
	if !candidate.whole || candidate.within(0, 0) || len(s.paths.steps) < leastCounted {
		return "", false
	}
	movesEarlier := func(open *series) bool { return open.column < candidate.column && s.paths.trend(open).travel > 0 }
	return fixedID, s.time != nil && candidate.column < s.time.columns[0] && !slices.ContainsFunc(s.open, movesEarlier)
}

func (s *sorter) classifyClock(candidate *series) (why reason, sure bool) {
	trend := s.paths.trend(candidate)
	if trend.falls > 0 {
		return "", false
	}
	long := trend.rises >= leastRises && !s.paths.stubby()
	named := s.Columns[candidate.column].Elapsed || s.hasClockName(candidate.column)
	if s.isTimestamp(candidate) || named && long {
		return secondClock, true
	}
	// Where nothing has a name, a short rise is worth a note too.
	rising := trend.rising() && (long || s.namesSayLittle && trend.rises >= leastEvenRises && s.anyChannelTurns())
	if s.time == nil {
		if rising {
			return secondClock, false
		}
		return "", false
	}
	rate, follows := s.paths.follows(candidate, s.timesOf(s.time))
	temperature := s.Columns[candidate.column].Name == "T"
	switch {
	case follows && (named || s.hasDoubtfulTimeName(candidate.column) && !temperature):
		return secondClock, true
	case follows && s.time.dated && s.isDayNumber(candidate, rate):
		return secondClock, true
	case !s.anyChannelTurns():
		return "", false
	case follows && long:
		return secondClock, s.namesSayLittle || isTimeUnit(rate)
	case follows && trend.rises >= leastCounted && isMetricUnit(rate):
		return secondClock, true
	case s.namesSayLittle && rising:
		return secondClock, follows || long && s.hasTwinClock(candidate)
	}
	return "", false
}

// isDayNumber reports whether a column that follows the dates at some rate is a spreadsheet's or a Julian day.
func (s *sorter) isDayNumber(candidate *series, rate float64) bool {
	const earliest, latest = 1e4, 3e6
	return sameRate(rate, 1.0/secondsPerDay) && !candidate.whole && candidate.within(earliest, latest)
}

// isCounter reports whether a column counts the points of each path, or the rows of the table.
func (s *sorter) isCounter(candidate *series) bool {
	trend := s.paths.trend(candidate)
	countsPoints := trend.counts() && (s.paths.paths == 1 || trend.steps > s.paths.paths)
	if !candidate.whole || !countsPoints && !s.numbersRows(candidate) {
		return false
	}
	if s.hasWord(candidate.column, countingWords+" counter index number") && trend.steps > 1 {
		return true
	}
	others := s.movingChannels() - 1
	if s.paths.paths == 1 && s.time == nil && others < 2 {
		return false // the graph of a function
	}
	enough := trend.steps >= leastRises || s.namesSayLittle && trend.steps >= leastEvenRises
	if enough && s.anyChannelTurns() {
		return true
	}
	// In a few rows, or among channels that all go one way, it has to look like a counter in every way.
	least, _ := candidate.span()
	beforeTime := s.time != nil && candidate.column < s.time.columns[0]
	fromStart := (least == 0 || least == 1) && (others > 1 || s.namesSayLittle)
	return trend.steps >= leastCounted && (beforeTime || fromStart) && s.othersHaveFractions(candidate)
}

// numbersRows reports whether a column goes up by 1 from row to row, as the file has them.
func (s *sorter) numbersRows(candidate *series) bool {
	units := 0
	for i, value := range candidate.values[1:] {
		if value == candidate.values[i]+1 {
			units++
		}
	}
	return candidate.whole && units > 0 && float64(units) >= mostShare*float64(len(candidate.values)-1)
}

// countsWithinTicks reports whether a column orders the rows that share a time, as milliseconds do beside seconds.
func (s *sorter) countsWithinTicks(candidate *series) bool {
	if s.time == nil || !s.paths.trend(s.timesOf(s.time)).coarse() {
		return false
	}
	trend := s.paths.trendIn(candidate, s.paths.tiedSteps(s.timesOf(s.time)))
	named := s.inClock(candidate.column) || s.hasClockName(candidate.column)
	restarts := s.paths.trend(candidate).falls > 0
	return trend.rising() && (named || restarts && candidate.whole && trend.rises >= leastRises)
}

func (s *sorter) isPartOfDate(candidate *series) bool {
	if s.time != nil && s.time.dated {
		return s.isDatePart(candidate, s.timesOf(s.time))
	}
	// With no date to compare, it takes two such names.
	named := 0
	for _, column := range s.examined {
		if s.hasDatePartName(column) {
			named++
		}
	}
	return named > 1 && s.hasDatePartName(candidate.column)
}

func (s *sorter) isCoordinate(candidate *series) bool {
	return isCoordinate(s.Columns[candidate.column].Name)
}

func (s *sorter) anyCoordinateMoves() bool {
	return slices.ContainsFunc(s.open, func(open *series) bool {
		return s.isCoordinate(open) && s.paths.trend(open).travel > 0
	})
}

// movingChannels counts the user's channels and the open columns that change along the paths.
func (s *sorter) movingChannels() int {
	count := len(s.channels)
	for _, open := range s.open {
		if s.paths.trend(open).travel > 0 {
			count++
		}
	}
	return count
}

// anyChannelTurns reports whether some channel goes both up and down. Only beside
// such a one does it say much that another always rises.
func (s *sorter) anyChannelTurns() bool {
	return s.channels != nil || slices.ContainsFunc(s.open, func(open *series) bool {
		return s.paths.trend(open).reversals() > 0
	})
}

func (s *sorter) othersHaveFractions(candidate *series) bool {
	return slices.ContainsFunc(s.open, func(open *series) bool {
		return open != candidate && !open.whole && s.paths.trend(open).travel > 0
	})
}
