package columns

import (
	"fmt"
	"slices"

	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/datasets/internal/table"
	"github.com/sigbook/sigbook/internal/prose"
)

// finish puts a whole track in time order, and hands it over.
func (g *gatherer) finish(track raw.Track) error {
	if g.time != nil && g.time.dated && !slices.IsSorted(track.Times) {
		g.keepOrderOverSummerTime(&track)
	}
	disorder := track.SortByTime()
	// Two rows that are reversed could as well have passed midnight.
	unexplained := disorder == raw.Shuffled || disorder == raw.Reversed && track.Len() == 2
	if unexplained && g.Columns[g.time.columns[0]].Kind == table.TimesOfDay {
		return fmt.Errorf("the times of day in %s go backwards in the path at %s, perhaps past midnight: "+
			"add the dates, or keep the rows' order with --time none (Options.Time)",
			g.Title(g.time.columns[0]), track.Place)
	}
	g.noteRepeats(track.Times, disorder)
	g.disorder[disorder]++
	if g.stroke >= 0 {
		track.SplitOffStrokes()
	}
	return g.emit(track)
}

func (g *gatherer) keepOrderOverSummerTime(track *raw.Track) {
	mended := undoSummerTime(track.Times)
	if mended != nil {
		track.Times = mended
		g.notes.Add("the times go back by under an hour on a night when summer time may have ended, " +
			"so the rows keep their order and the later times have an hour added")
	}
}

// noteRepeats remarks on sorted times that suggest several paths in one: any repeat
// among rows that were shuffled, and otherwise more repeats than steps forward.
func (g *gatherer) noteRepeats(times []float64, disorder raw.Disorder) {
	repeats := 0
	for i := 1; i < len(times); i++ {
		if times[i] == times[i-1] {
			repeats++
		}
	}
	if repeats > 0 && disorder == raw.Shuffled || repeats >= leastRises && 2*repeats >= len(times) {
		g.notes.Add("times repeat within a path; " +
			"if it is really several, choose the columns that tell them apart with --id (Options.ID)")
	}
}

// offerRestarts names the option for a table that may hold several paths with nothing to tell them apart.
func (g *gatherer) offerRestarts() string {
	if len(g.groups.sizes) > 1 || len(g.time.columns) > 1 {
		return ""
	}
	return fmt.Sprintf(", and --id %s%s (Options.ID) begins a path wherever the time goes back",
		restartPrefix, g.argument(g.time.columns))
}

func (g *gatherer) reportChanges() {
	reversed, shuffled := g.disorder[raw.Reversed], g.disorder[raw.Shuffled]
	if reversed > 0 {
		g.notes.Add("reversed %s that had the newest row first", prose.Count(reversed, "path"))
	}
	if shuffled > 0 {
		note := "sorted the rows of %s by time; --time none (Options.Time) keeps their order%s"
		g.notes.Add(note, prose.Count(shuffled, "path"), g.offerRestarts())
	}
	if g.dropped > 0 {
		g.notes.Add("dropped %s with no id or no time", prose.Count(g.dropped, "row"))
	}
}
