package explore

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/frames"
	"github.com/sigbook/sigbook/sigops/learn"
)

// An Explanation says which features a model relies on. Its report lists the first of them,
// and maps the importance by word and window.
type Explanation struct {
	Report
	// Words and Windows add up the importance of each word over the windows, and of each window over the words.
	Words, Windows dataframe.DataFrame
	// Drawing has a row for each of the first features: a typical path, with that feature made
	// low and high by inversion. The feature's window is marked.
	Drawing Drawing
}

const (
	// An explanation lists mostListed features, and its map has up to mostMapped words and as many windows.
	mostListed, mostMapped = 10, 12
	// mostVaried is the most features that it draws, so that each channel that changes has a colour.
	mostVaried = 4
)

// variedQuantiles are those of a feature's values at which a path is drawn.
var variedQuantiles = []float64{0.05, 0.25, 0.5, 0.75, 0.95}

// Explain reports the words and windows that matter most to a model, and draws the first few as paths.
// The data gives the path to change, and the range of each feature. It needs no labels.
func Explain(
	ctx context.Context, model learn.Model, data datasets.Dataset, options sigops.BatchOptions,
) (Explanation, error) {
	a, err := alignToModel(data, model)
	if err != nil {
		return Explanation{}, err
	}
	features := model.Importance()
	if len(features) == 0 {
		return Explanation{}, errors.New("the model uses no feature: it predicts the same for every path")
	}
	e := Explanation{Report: Report{Warnings: a.warnings}}
	if err := e.tabulate(features); err != nil {
		return Explanation{}, err
	}
	// A word is drawn once, in the window where it matters most.
	var varied []learn.Column
	for _, feature := range features {
		isDrawn := slices.ContainsFunc(varied, func(c learn.Column) bool { return c.Word == feature.Word })
		if !isDrawn && len(varied) < mostVaried {
			varied = append(varied, feature.Column)
		}
	}
	if e.Drawing, err = drawVariations(ctx, model, a, varied, options); err != nil {
		return Explanation{}, err
	}
	return e, nil
}

// A tally is the importance of each word, or of each window.
type tally struct {
	names  []string
	shares []float64
}

// tallyBy adds up the importance under each name, and puts the largest first.
func tallyBy(features []learn.Importance, nameOf func(learn.Column) string) tally {
	var t tally
	place := map[string]int{}
	for _, feature := range features {
		name := nameOf(feature.Column)
		_, seen := place[name]
		if !seen {
			place[name] = len(t.names)
			t.names, t.shares = append(t.names, name), append(t.shares, 0)
		}
		t.shares[place[name]] += feature.Share
	}
	order := highest(t.shares, len(t.shares))
	return tally{pick(t.names, order), pick(t.shares, order)}
}

func (t tally) frame(column string) (dataframe.DataFrame, error) {
	rows := make([][]any, len(t.names))
	for i, name := range t.names {
		rows[i] = []any{name, t.shares[i]}
	}
	return frames.FromRows([]string{column, "importance"}, rows...)
}

// tabulate fills in all but the drawing.
func (e *Explanation) tabulate(features []learn.Importance) error {
	words := tallyBy(features, func(c learn.Column) string { return c.Word })
	windows := tallyBy(features, learn.Column.Window)
	e.Text = fmt.Sprintf("Of the %d features that the model uses, %v matters most, with %s of the importance.",
		len(features), features[0].Column, percent(features[0].Share))
	if len(windows.names) > 1 {
		e.Text += fmt.Sprintf(" In all, the word %s has %s, and the window %s has %s.",
			words.names[0], percent(words.shares[0]), windows.names[0], percent(windows.shares[0]))
	}
	var rows [][]any
	for _, feature := range features[:min(mostListed, len(features))] {
		rows = append(rows, []any{feature.Word, feature.Window(), feature.Level, feature.Share})
	}
	var errs [4]error
	e.Table, errs[0] = frames.FromRows([]string{"word", "window", "level", "importance"}, rows...)
	e.Words, errs[1] = words.frame("word")
	e.Windows, errs[2] = windows.frame("window")
	e.Figure, errs[3] = mapImportance(features, words.names, windows.names)
	return cmp.Or(errs[:]...)
}

// mapImportance draws the first words against the first windows, which stand widest first and then in order.
func mapImportance(features []learn.Importance, words, windows []string) (plotting.Figure, error) {
	title := "Importance, in percent"
	if len(words) > mostMapped || len(windows) > mostMapped {
		title += fmt.Sprintf("\n%d of %d words, and %d of %d windows",
			min(mostMapped, len(words)), len(words), min(mostMapped, len(windows)), len(windows))
	}
	words, windows = words[:min(mostMapped, len(words))], slices.Clone(windows[:min(mostMapped, len(windows))])
	spans := map[string]learn.Column{}
	for _, feature := range features {
		spans[feature.Window()] = feature.Column
	}
	slices.SortFunc(windows, func(a, b string) int {
		x, y := spans[a], spans[b]
		// Single precision, so that rounding does not tell sliding windows' widths apart.
		return cmp.Or(cmp.Compare(float32(y.To-y.From), float32(x.To-x.From)), cmp.Compare(x.From, y.From))
	})
	shares := mat.NewDense(len(windows), len(words), nil)
	for _, feature := range features {
		row, column := slices.Index(windows, feature.Window()), slices.Index(words, feature.Word)
		if row >= 0 && column >= 0 {
			shares.Set(row, column, 100*feature.Share)
		}
	}
	return plotting.HeatMap(shares.T(), plotting.HeatOptions{
		Title: title, X: "window, as shares of the path", Y: "word", Rows: words, Columns: windows,
	})
}

func drawVariations(
	ctx context.Context, model learn.Model, a aligned, columns []learn.Column, options sigops.BatchOptions,
) (Drawing, error) {
	var rows []moveRow
	var table [][]any
	report := options.Progress
	for i, column := range columns {
		if report != nil {
			options.Progress = func(done, total int) { report(i*total+done, len(columns)*total) }
		}
		variation, err := model.Vary(ctx, column, variedQuantiles, a.tracks, options)
		if err != nil {
			return Drawing{}, named(err, a.data)
		}
		row := moveRow{track: a.data.Tracks[variation.Example], moves: variation.Moves}
		for j, quantile := range variedQuantiles {
			s := plotting.Sketch{Title: fmt.Sprintf("%g%%", 100*quantile), Colour: i}
			if j == len(variedQuantiles)/2 {
				s.Title = column.String()
			}
			if column.To-column.From < 1 {
				s.Highlight = [2]float64{pointAt(row.track, column.From), pointAt(row.track, column.To)}
			}
			row.sketches = append(row.sketches, s)
			id := pathName(a.data, variation.Example)
			table = append(table, []any{column.Word, column.Window(), id, quantile, variation.Moves[j].Residual})
		}
		rows = append(rows, row)
	}
	title := "The features that matter most, as paths\n" +
		"a path at the median of each, moved to other percentiles, with the model's prediction"
	drawing, err := drawMoves(model, a.data, title, rows)
	if err != nil {
		return Drawing{}, err
	}
	drawing.Table, err = frames.FromRows([]string{"word", "window", "id", "quantile", "residual"}, table...)
	return drawing, err
}
