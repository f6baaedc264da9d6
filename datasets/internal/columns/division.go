package columns

import (
	"slices"

	"github.com/sigbook/sigbook/datasets/internal/table"
)

// The points for and against dividing paths, beside the evidence.
const (
	divisionCost = 2.5
	// lesserHintPoints takes the place of hintPoints for a column that would divide a named favourite's paths.
	lesserHintPoints = 0.5
	// numberCost is for an id that could as well be a channel.
	numberCost = 1
	// unbrokenCost is for dividing a recording whose time runs on.
	unbrokenCost = 2
	// unevenPoints is for a counter that restarts after runs of unequal length, as one that wraps does not.
	unevenPoints = 3

	// doubtfulLead is the most that a division gets if something other than new paths would explain its evidence.
	doubtfulLead = -0.5
	// States and classes seldom cause jumps that earn strongJumps, nor the calendar any that earn clearJumps.
	strongJumps, clearJumps = 6, 3
	// longRun is the mean length from which runs look like states, and not like interleaved paths.
	longRun = 4
)

// A division is the step from coarse paths to fine ones that lie within them.
type division struct {
	*judge
	evidence
	fine, coarse *partition
	added        []int // the columns that the fine paths go by, and the coarse ones do not
	// smoother is for channels that jump along the fine paths, and run on along the coarse.
	smoother float64
}

// leadOfFiner returns the points for dividing the coarse paths into the fine ones.
func (j *judge) leadOfFiner(fine, coarse *partition) float64 {
	d := division{
		judge: j, fine: fine, coarse: coarse, added: fine.columns,
		evidence: j.weigh(fine, coarse), smoother: j.weigh(coarse, fine).jumps,
	}
	if fine.rule == byValue {
		d.added = slices.DeleteFunc(slices.Clone(d.added), func(column int) bool {
			return slices.Contains(coarse.columns, column)
		})
	}
	// Paths that travel together are smoother as one. Only an even clock lets that outweigh an id's name.
	if fine == j.favourite && j.named && !d.regular {
		d.smoother = 0
	}
	lead := d.total() - d.smoother - divisionCost
	if fine.contiguous() {
		lead += runPoints
	}
	if fine == j.favourite {
		return lead + j.namePoints(fine, fine.columns)
	}
	lead += d.columnPoints()
	if d.unbroken && (d.regular || d.hasLongRuns()) {
		lead -= unbrokenCost
	}
	if d.isDoubtful() {
		return min(lead, doubtfulLead)
	}
	return lead
}

func (d division) isHinted() bool { return d.fine.rule != byRestart && d.allHinted(d.added) }

func (d division) isByWords() bool {
	return !slices.ContainsFunc(d.added, func(column int) bool { return d.Columns[column].Kind != table.Words })
}

func (d division) dividesNamedID() bool { return d.named && d.coarse.refines(d.favourite) }

// columnPoints returns what the added columns earn by their names, or lose by looking like channels.
func (d division) columnPoints() float64 {
	couldBeChannel := func(column int) bool {
		s := d.column(column)
		return s != nil && (!s.whole || d.wholeChannels || d.measured == 0)
	}
	switch {
	case d.isHinted() && d.dividesNamedID():
		return lesserHintPoints
	case d.isHinted():
		return hintPoints
	case d.fine.rule == byRestart && d.fine.hasUnequalRuns():
		return unevenPoints - numberCost
	case d.fine.rule == byRestart || slices.ContainsFunc(d.added, couldBeChannel):
		return -numberCost
	}
	return 0
}

// isDoubtful reports whether something other than new paths would explain the evidence.
func (d division) isDoubtful() bool {
	switch {
	case d.fine.blanks > d.coarse.blanks && !d.options.Lenient:
		return true // the rows with no id would be refused
	case d.isHinted():
		return d.order == 0 && d.looksLikeStates()
	case !d.isByWords() && d.takesChannel():
		return true
	case d.order > 0:
		// The rows of one tick may be its parts, as quarters are of a year.
		return d.sharedTicks && (d.smoother > 0 || slices.ContainsFunc(d.added, d.isCalendar))
	case slices.ContainsFunc(d.added, d.isCalendar):
		return d.restarts == 0 || d.jumps < clearJumps || d.unbroken
	case d.looksLikeStates():
		return true
	case d.restarts > 0 && !d.unbroken:
		return false
	}
	return !d.jumpsSuffice()
}

// takesChannel reports whether an id of numbers is more likely a channel: it is the
// only one, or many of its values are rare.
func (d division) takesChannel() bool {
	isChannel := func(s *series) bool {
		trend := d.fine.trend(s)
		counter := s.whole && trend.counts()
		time := d.clock != nil && slices.Contains(d.clock.columns, s.column)
		free := !d.taken[s.column] || slices.Contains(d.channels, s.column)
		return free && trend.travel > 0 && !counter && !time && !slices.Contains(d.fine.columns, s.column)
	}
	rare := d.fine.stubby() && (!d.fine.contiguous() || d.fine.paths > leastRises && d.order == 0)
	return rare || !slices.ContainsFunc(d.series, isChannel)
}

// looksLikeStates reports whether the fine paths are the stretches of one recording: its time
// runs on, and they go by its labels, a counter that wraps, or a value that comes back.
func (d division) looksLikeStates() bool {
	comesBack := !d.fine.contiguous() && d.hasLongRuns()
	return d.unbroken && (comesBack || d.fine.rule == byRestart || slices.Contains(d.added, d.label))
}

// jumpsSuffice reports whether the jumps are enough, where no clock shows the new paths.
func (d division) jumpsSuffice() bool {
	words := d.isByWords()
	fewSteps := len(d.fine.steps) < leastEvenRises && (d.pause == 0 || d.jumps == 0)
	switch {
	case d.dividesNamedID() && d.favourite.paths > 1 && d.favourite.contiguous():
		return false // a pen jumps between the strokes of one path
	case !words && (fewSteps || d.fine.stubby() && d.fine.singles > 0):
		return false
	case !d.fine.contiguous() && d.hasLongRuns() && d.jumps < strongJumps:
		return false // a value that comes back, such as whether a pen is down
	case d.unbroken && 2*d.jumping <= d.measured:
		return false // a state moves some channels, and a new path most
	case !words && d.pause == 0 && d.jumping < min(d.measured, 2):
		return false
	case d.noisy && (d.unbroken || !d.fine.contiguous()):
		// Noise about a level is what a class gives, but also what sensors give that report in turn.
		return (words || !d.unbroken) && !d.regular && d.jumps >= strongJumps && !d.hasLongRuns()
	}
	return true
}

// hasLongRuns reports whether the fine paths seldom cut the steps of the coarse.
func (d division) hasLongRuns() bool {
	return d.fine.contiguous() || longRun*d.cutCount <= len(d.coarse.steps)
}

// hasUnequalRuns reports whether the paths before the last, which may be cut short, differ in length.
func (p *partition) hasUnequalRuns() bool {
	sizes := make([]int, p.paths)
	for _, path := range p.path {
		sizes[path]++
	}
	return p.whole && slices.Max(sizes) > slices.Min(sizes[:len(sizes)-1])
}
