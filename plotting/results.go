package plotting

import (
	"slices"
	"strconv"

	"github.com/sigbook/sigbook/internal/overlay"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert"
)

// Results draws up to 60 reconstructions side by side, each as by [Reconstruction].
// There may be no originals, or one for each result. A result with no path, as
// from a bad row of a batch, leaves an empty panel. A single result is drawn in
// full, as by [Stages]. Otherwise a panel shows at most the first three channels.
func Results(results []invert.Result, originals []sigops.Path) (Figure, error) {
	pairs, err := overlay.Batch(results, originals)
	if err != nil {
		return Figure{}, err
	}
	if len(results) == 1 && results[0].Path.Len() > 0 {
		var original sigops.Path
		if len(originals) > 0 {
			original = originals[0]
		}
		figure, err := Stages(results[0], original)
		if err != nil {
			return Figure{}, &sigops.RowError{Index: 0, Err: err}
		}
		return figure, nil
	}
	var figure Figure
	firstWithPath := max(slices.IndexFunc(results, func(r invert.Result) bool { return r.Path.Len() > 0 }), 0)
	matched := figure.useResultStyles(len(originals) > 0, pairs[firstWithPath])
	shown := figure.arrange(len(results), "results")
	widest := 0
	for i, result := range results[:shown] {
		name := "path " + strconv.Itoa(i)
		if result.Path.Len() == 0 {
			panel := newPanel(name+"\nno result", "", "")
			panel.hideAxes()
			figure.add(panel)
			continue
		}
		style := matched
		if result.Verdict == invert.Unmatched {
			style = figure.shared(seriesStyle(1, "unmatched"))
		}
		compared, err := figure.compareResult(result, pairs[i], style)
		if err != nil {
			return Figure{}, &sigops.RowError{Index: i, Err: err}
		}
		figure.add(compared.panel(resultTitle(name, result)))
		widest = max(widest, compared.Shown.Path.Dim())
	}
	if widest > spaceChannels {
		figure.remark("the first %d of %d channels", spaceChannels, widest)
	}
	return figure.fitted(1.1), nil
}
