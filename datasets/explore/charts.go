package explore

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sigbook/sigbook/plotting"
)

// chartHeight is that of a chart that stands above a table, in points.
const chartHeight = 290

// guideStyle is that of a line to compare with, such as the diagonal.
var guideStyle = draw.LineStyle{Color: color.Gray{Y: 0x5A}, Width: 0.8, Dashes: []vg.Length{4, 3}}

// addGuide draws a straight line between two points.
func addGuide(panel plotting.Panel, from, to plotter.XY) {
	panel.Add(&plotter.Line{XYs: plotter.XYs{from, to}, LineStyle: guideStyle})
}

// bareLines draws lines with no markers, however few their points.
func bareLines(options plotting.LineOptions, lines ...plotting.Series) (plotting.Figure, error) {
	figure, err := plotting.Lines(options, lines...)
	for _, style := range figure.Styles {
		style.Radius = 0
	}
	return figure, err
}

// drawROC draws curves beside the diagonal of chance.
func drawROC(title string, curves []plotting.Series) (plotting.Figure, error) {
	options := plotting.LineOptions{Title: title, X: "false positive rate", Y: "true positive rate"}
	figure, err := bareLines(options, curves...)
	if err != nil {
		return plotting.Figure{}, err
	}
	addGuide(figure.Panels[0], plotter.XY{}, plotter.XY{X: 1, Y: 1})
	return figure, nil
}

// drawResiduals sets the labels, and the residuals, against the predictions.
func drawResiduals(truth, predicted, residuals []float64) (plotting.Figure, error) {
	const width = 640
	options := plotting.LineOptions{Title: "Predictions and residuals", X: "predicted", Y: "label", Scatter: true}
	figure, err := plotting.Lines(options, plotting.Series{X: predicted, Y: truth})
	options.Y = "label − predicted"
	beside, besideErr := plotting.Lines(options, plotting.Series{X: predicted, Y: residuals})
	if err = cmp.Or(err, besideErr); err != nil {
		return plotting.Figure{}, err
	}
	low, high := slices.Min(predicted), slices.Max(predicted)
	addGuide(figure.Panels[0], plotter.XY{X: low, Y: low}, plotter.XY{X: high, Y: high})
	addGuide(beside.Panels[0], plotter.XY{X: low}, plotter.XY{X: high})
	figure.Panels = append(figure.Panels, beside.Panels...)
	figure.Styles = append(figure.Styles, beside.Styles...)
	figure.Width, figure.Height = width, chartHeight
	return figure, nil
}

// drawHistograms draws the outline of the histogram of each sample, whose values are its X,
// and a dashed upright line at a mark. The bins are shared, and are even on the options' X axis.
func drawHistograms(
	options plotting.LineOptions, markName string, mark float64, samples ...plotting.Series,
) (plotting.Figure, error) {
	const bins = 30
	all := []float64{mark}
	for _, sample := range samples {
		all = append(all, sample.X...)
	}
	low, high := slices.Min(all), slices.Max(all)
	edges := floats.Span(make([]float64, bins+1), low, high)
	options.LogX = options.LogX && low > 0
	if options.LogX {
		floats.LogSpan(edges, low, high)
	}
	var lines []plotting.Series
	tallest := 0.0
	for _, sample := range samples {
		shares := make([]float64, bins)
		for _, value := range sample.X {
			above, _ := slices.BinarySearch(edges, value)
			shares[min(max(above-1, 0), bins-1)] += 1 / float64(len(sample.X))
		}
		line := plotting.Series{Name: sample.Name, X: []float64{low}, Y: []float64{0}}
		for bin, share := range shares {
			line.X, line.Y = append(line.X, edges[bin], edges[bin+1]), append(line.Y, share, share)
			tallest = math.Max(tallest, share)
		}
		line.X, line.Y = append(line.X, high), append(line.Y, 0)
		lines = append(lines, line)
	}
	lines = append(lines, plotting.Series{Name: markName, X: []float64{mark, mark}, Y: []float64{0, tallest}})
	figure, err := bareLines(options, lines...)
	if err != nil {
		return plotting.Figure{}, err
	}
	marked := figure.Styles[len(figure.Styles)-1]
	marked.Color, marked.Dashes = color.Black, guideStyle.Dashes
	return figure, nil
}
