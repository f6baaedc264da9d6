package columns

import "slices"

// evidence is what the data says for one partition against another, in points.
// It comes from the cuts: the steps that the other takes and this one does not.
type evidence struct {
	// order is for a time that goes back or repeats at the cuts, and otherwise moves forward.
	order float64
	// restarts is the same for a counter, a clock that has no name as one, or channels that go back to their start.
	restarts float64
	// jumps is for channels that move much further at the cuts than in the steps.
	jumps float64
	// pause is for a time that leaps at the cuts.
	pause float64
	// attribute is for another column that changes at the cuts and nowhere else.
	attribute float64

	cutCount int
	clock    *clock // the time that was weighed, or nil
	// sharedTicks says that the time repeats at the cuts, more than it goes back.
	sharedTicks bool
	// unbroken says that the time runs on through the cuts, and regular that it does so evenly.
	unbroken, regular bool
	// measured is how many channels could show jumps, and jumping how many do on their own.
	measured, jumping int
	// wholeChannels says that some of them hold whole numbers.
	wholeChannels bool
	// noisy says that successive points are no closer than others. The paths then look
	// like the values that go with a state or a class.
	noisy bool
}

func (e evidence) total() float64 { return e.order + e.restarts + e.jumps + e.pause + e.attribute }

// The points that evidence earns.
const (
	orderPoints     = 6
	restartPoints   = 4
	pausePoints     = 2.5
	attributePoints = 1.5
)

const (
	// faultShare is the share of the cuts at which a clock must go back, or repeat. Paths that
	// start at random times go back at half of them.
	faultShare = 0.25
	// mostTicks is how many ticks of a shared clock the usual step of interleaved paths may take.
	mostTicks = 2
	// A pause is pauseFactor times as long as the step at longQuantile.
	pauseFactor, longQuantile = 3, 0.9
	// A column with no name as a clock must rise in leastRises steps, or in
	// leastEvenRises if they are of one size, since fewer may rise by chance.
	leastRises, leastEvenRises = 8, 4
)

// A comparison weighs one partition against another.
type comparison struct {
	*judge
	own, other *partition
	cuts       []int32 // the other's steps
	links      []int32 // the own steps that the other does not take
}

// weigh returns the evidence for a partition against another.
func (j *judge) weigh(own, other *partition) evidence {
	c := comparison{judge: j, own: own, other: other, cuts: other.stepsNotIn(own), links: own.stepsNotIn(other)}
	e := evidence{cutCount: len(c.cuts), clock: c.time()}
	if len(c.cuts) == 0 || len(own.steps) == 0 {
		return e
	}
	time := e.clock
	if time != nil {
		c.weighTime(time, &e)
	}
	var channels []*series
	for _, s := range j.series {
		if c.isKey(s.column) || s.column == j.stroke || time != nil && slices.Contains(time.columns, s.column) {
			continue
		}
		if e.order == 0 && c.couldBeClock(s) {
			c.weighUnnamedClock(s, time != nil, &e)
		}
		if own.trend(s).constant() && other.trend(s).travel > 0 {
			e.attribute = attributePoints
		}
		if len(channels) < mostMeasuredChannels && c.isChannel(s) {
			channels = append(channels, s)
		}
	}
	c.weighJumps(channels, &e)
	if e.order == 0 && c.startTogether(channels) {
		e.restarts = restartPoints
	}
	return e
}

func (c comparison) isKey(column int) bool {
	return slices.Contains(c.own.columns, column) || slices.Contains(c.other.columns, column)
}

// isChannel reports whether a series can show jumps. Clocks and counters would drown the
// others, and what is constant along the paths has no steps to measure them by.
func (c comparison) isChannel(s *series) bool {
	counts := func(p *partition) bool { return !p.stubby() && s.whole && (p.trend(s).rising() || p.trend(s).counts()) }
	ordersRows := c.single.trend(s).reversals() == 0 && len(c.single.steps) >= leastRises
	clocklike := ordersRows || counts(c.own) || counts(c.other) || c.isCalendar(s.column)
	moves := c.own.trend(s).travel > 0 && c.other.trend(s).travel > 0
	return moves && (!clocklike || isCoordinate(c.Columns[s.column].Name))
}

func (c comparison) weighUnnamedClock(s *series, timed bool, e *evidence) {
	switch {
	case c.mends(s):
		e.restarts = restartPoints
	case !timed && c.other.trend(s).falls == 0 && c.pauses(s):
		e.pause = pausePoints
	}
}

// time returns the clock that the own paths would go by, or nil.
func (c comparison) time() *clock {
	var coarse *clock
	for _, clock := range c.clocks {
		trend := c.own.trend(c.timesOf(clock))
		switch {
		case c.own.rule == byValue && slices.Contains(c.own.columns, clock.columns[0]):
		case clock.doubtful && trend.share(trend.reversals()+trend.ties()) > glitchShare:
		case !trend.coarse():
			return clock
		case coarse == nil && !trend.constant():
			coarse = clock
		}
	}
	return coarse
}

func (c comparison) weighTime(time *clock, e *evidence) {
	times := c.timesOf(time)
	before := c.other.trend(times)
	// When summer time ends, a local clock goes back without a new path.
	if len(c.cuts) <= before.reversals() && time.dated && c.allEndSummerTime(times) {
		e.unbroken = true
		return
	}
	switch {
	case c.mends(times):
		e.order = orderPoints
		e.sharedTicks = c.other.trendIn(times, c.cuts).ties() > before.reversals()
	case before.share(before.reversals()) > glitchShare:
	case c.pauses(times):
		e.pause = pausePoints
	default:
		e.unbroken = true
		e.regular = c.other.even(times)
	}
}

func (c comparison) allEndSummerTime(times *series) bool {
	return !slices.ContainsFunc(c.cuts, func(cut int32) bool {
		return !endsSummerTime(times.values[c.other.previous[cut]], times.values[cut])
	})
}

// couldBeClock reports whether a series rises along the own paths by more than chance.
func (c comparison) couldBeClock(s *series) bool {
	trend := c.own.trend(s)
	if !trend.rising() || c.own.stubby() || isCoordinate(c.Columns[s.column].Name) {
		return false
	}
	return trend.rises >= leastRises || trend.rises >= leastEvenRises && s.whole && c.own.even(s)
}

// mends reports whether a clock that goes back or repeats at the cuts moves forward in the own steps.
func (c comparison) mends(times *series) bool {
	own := c.own.trend(times)
	cut := c.other.trendIn(times, c.cuts)
	if own.ties() == own.steps || own.share(own.reversals()) > glitchShare {
		return false
	}
	back := cut.falls
	if own.falls > own.rises {
		back = cut.rises
	}
	if cut.share(back) >= faultShare {
		return true
	}
	if cut.share(back+cut.ties()) < faultShare || own.share(own.ties()) > glitchShare {
		return false
	}
	// Any column with many values parts the rows of one moment. An id comes round again at the next.
	ticks := slices.DeleteFunc(c.other.sizes(times, c.other.steps), func(size float64) bool { return size == 0 })
	return median(c.own.sizes(times, c.links)) <= mostTicks*median(ticks) || len(ticks) == 0
}

// startTogether reports whether every path starts at the same point, which the channels seldom visit otherwise.
func (c comparison) startTogether(channels []*series) bool {
	const visitsPerPath, leastWholePaths = 1.5, 4 // whole numbers agree more often by chance
	fractional := slices.ContainsFunc(channels, func(s *series) bool { return !s.whole })
	if len(channels) == 0 || c.own.stubby() || !fractional && c.own.paths < leastWholePaths {
		return false
	}
	visits := 0
	started := int32(0)
	for i, path := range c.own.path {
		atStart := !slices.ContainsFunc(channels, func(s *series) bool { return s.values[i] != s.values[0] })
		if atStart {
			visits++
		}
		if path == started && !atStart {
			return false
		}
		started = max(started, path+1)
	}
	return float64(visits) <= visitsPerPath*float64(c.own.paths)
}

// pauses reports whether a clock leaps at the cuts.
func (c comparison) pauses(times *series) bool {
	own := c.own.sizes(times, c.own.steps)
	long := max(quantile(own, longQuantile), median(c.own.sizes(times, c.links)))
	if long == 0 {
		long = quantile(own, 1)
	}
	return long > 0 && median(c.other.sizes(times, c.cuts)) > pauseFactor*long
}
