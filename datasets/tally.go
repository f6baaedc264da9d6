package datasets

import (
	"github.com/sigbook/sigbook/datasets/internal/field"
	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/internal/readnote"
)

// A tally counts the tracks that were read, and their points.
type tally struct {
	paths, fewest, most int
	// singles counts the paths of one point, and singleIDs has the first few.
	singles   int
	singleIDs []string
}

func (t *tally) add(track Track) {
	points := track.Path.Len()
	if t.paths == 0 || points < t.fewest {
		t.fewest = points
	}
	t.most = max(t.most, points)
	t.paths++
	if points > 1 {
		return
	}
	t.singles++
	if len(t.singleIDs) <= field.Listed {
		t.singleIDs = append(t.singleIDs, track.ID)
	}
}

// report says what was read, and remarks on paths of one point.
func (t *tally) report(channels []string, notes *raw.Notes) {
	notes.Add("%s", readnote.Size(t.paths, t.fewest, t.most, len(channels), field.List(channels)))
	switch {
	case t.singles == 0:
	case t.paths == 1 && len(channels) > 1:
		notes.Add("the path has one point, so its signature is zero; " +
			"if the row is a series, read it with --layout channels (Options.Layout)")
	case t.singles == 1:
		notes.Add("path %s has one point, so its signature is zero", field.Quote(t.singleIDs[0]))
	default:
		notes.Add("%s have one point each, so their signatures are zero: %s",
			prose.Count(t.singles, "path"), field.List(t.singleIDs))
	}
}
