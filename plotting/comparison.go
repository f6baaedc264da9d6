package plotting

import (
	"fmt"
	"math"
	"strings"

	"github.com/sigbook/sigbook/internal/overlay"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert"
)

// mostMarkedPoints is the longest restored series whose points are marked, to show its grid.
const mostMarkedPoints = 64

var originalStyle = Style{Name: "original", Color: traceGrey, Width: 3}

// A comparison is a result drawn against its original, if there is one.
type comparison struct {
	overlay.Pair
	// curves are the original, if any, and then the result.
	curves  []curve
	against parameter
	// scores describes the result in a few words.
	scores string
}

func (c comparison) style() *Style { return c.curves[len(c.curves)-1].style }

// panel draws the comparison in one panel, with its scores below the title.
func (c comparison) panel(title string) Panel {
	return viewPanel(title+"\n"+c.scores, c.curves, c.against)
}

// compareFinal compares the one result of a figure with its original, which may be the zero Path.
func (f *Figure) compareFinal(result invert.Result, original sigops.Path) (comparison, error) {
	pair, err := overlay.New(result, original)
	if err != nil {
		return comparison{}, err
	}
	style := f.useResultStyles(original.Len() > 0, pair)
	return f.compareResult(result, pair, style)
}

// useResultStyles adds the styles of the original and of results like the example,
// and returns the latter.
func (f *Figure) useResultStyles(hasOriginal bool, example overlay.Pair) *Style {
	grey := originalStyle
	if !hasOriginal {
		grey.Name = ""
	}
	f.use(grey)
	style := seriesStyle(0, "reconstruction")
	if example.Restored {
		style.Name = "restored"
	}
	if example.IsSeries() && example.Shown.Path.Len() <= mostMarkedPoints {
		style.Radius = 1.5
	}
	return f.use(style)
}

// compareResult scores restored data by its uncertainty, since the residual is that of another path.
func (f *Figure) compareResult(result invert.Result, pair overlay.Pair, style *Style) (comparison, error) {
	score := ""
	switch {
	case pair.Restored:
		score = "uncertainty " + brief(result.Uncertainty, 2)
	case len(result.ResidualByLevel) > 0:
		score = "residual " + brief(result.Residual, 2)
	}
	return f.compare(pair, style, score)
}

// compare puts the reconstruction error before the score, if there is an original to measure it against.
func (f *Figure) compare(pair overlay.Pair, style *Style, score string) (comparison, error) {
	curves, err := f.pairCurves(pair, style)
	if err != nil {
		return comparison{}, err
	}
	distance := pair.Distance()
	if !math.IsNaN(distance) {
		score = strings.TrimSuffix("error "+brief(distance, 2)+", "+score, ", ")
	}
	return comparison{Pair: pair, curves: curves, against: parameterOf(pair), scores: score}, nil
}

// pairCurves returns the original, if there is one, and what is shown, moved to start there.
func (f *Figure) pairCurves(pair overlay.Pair, style *Style) ([]curve, error) {
	shown := f.withBand(curve{path: pair.Shown.Path, style: style, strokes: pair.Shown.Strokes}, pair.Shown.Spread)
	if err := checkPath(shown.path); err != nil {
		return nil, fmt.Errorf("the result: %w", err)
	}
	if pair.Original.Len() == 0 {
		return []curve{shown}, nil
	}
	if err := checkPath(pair.Original); err != nil {
		return nil, fmt.Errorf("the original: %w", err)
	}
	var err error
	if shown.path, err = shown.path.StartAt(pair.Original.Point(0)...); err != nil {
		return nil, err
	}
	original := curve{path: pair.Original, style: f.shared(originalStyle), strokes: pair.OriginalStrokes}
	return []curve{original, shown}, checkPath(shown.path)
}

// parameterOf puts restored data on its grid. Other paths have no grid to share.
func parameterOf(pair overlay.Pair) parameter {
	switch {
	case !pair.Restored:
		return byLength
	case pair.Original.Len() == 0 || pair.Original.Len() == pair.Shown.Path.Len():
		return byPoint
	case pair.IsSeries():
		return byShare
	}
	return byLength
}

// resultTitle does not let "matched" stand alone where other paths match too.
func resultTitle(name string, result invert.Result) string {
	switch {
	case result.Verdict == "":
		return name
	case result.Verdict == invert.Matched && result.Doubtful():
		return name + ": matched, doubtful"
	}
	return name + ": " + string(result.Verdict)
}
