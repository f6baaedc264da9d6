package explore

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/moments"
	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/plotting"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/frames"
	"github.com/sigbook/sigbook/sigops/invert"
)

// A Drawing is some averages of signatures, each turned back into a path. An
// average is the signature of no path, so each path is a smooth one that comes
// near it. The report's table says how near, beside the shuffle defect, which is
// how far the average is from being a signature at all.
type Drawing struct {
	Report
	// Paths are in the order of the table's rows. In the form Series, the last
	// channel is time.
	Paths []sigops.Path
}

// mostDrawn is how many paths a drawing may have.
const mostDrawn = 200

// MeanPaths draws the mean signature of each class as a path.
func MeanPaths(ctx context.Context, data datasets.Dataset, options DrawOptions) (Drawing, error) {
	if err := checkData(data); err != nil {
		return Drawing{}, err
	}
	classes := classesOf(data.Labels())
	plan := plan{
		title:   "The mean signature of each class, as a path",
		columns: []string{"label", "paths"},
		across:  evenColumns(len(classes), sketchColumns(data)),
	}
	if err := plan.reserve(len(classes), data); err != nil {
		return Drawing{}, err
	}
	for colour, class := range classes {
		weights := make(blend, len(data.Tracks))
		for _, member := range class.members {
			weights[member] = 1 / float64(len(class.members))
		}
		plan.add(weights, plotting.Sketch{Title: class.name(), Colour: colour}, class.name(), len(class.members))
	}
	return plan.draw(ctx, data, options)
}

// PrincipalPaths draws each of the first count principal directions as a row of
// paths: the mean signature, moved along the direction by up to one and a half
// standard deviations each way.
//
// The signature that is moved need not be the one in the features. Each of its
// coefficients follows its own regression on the component's score, which for
// the features themselves is exactly the principal direction.
func PrincipalPaths(ctx context.Context, features Features, count int, options DrawOptions) (Drawing, error) {
	components, err := PCA(ctx, features, count)
	if err != nil {
		return Drawing{}, err
	}
	var names []string
	var scores [][]float64
	for i := range components.Shares {
		names = append(names, components.name(i))
		scores = append(scores, mat.Col(nil, i, components.Scores))
	}
	drawing, err := drawTrends(ctx, features.Data, "Principal directions, as paths", names, scores, options)
	if err != nil {
		return Drawing{}, err
	}
	drawing.Warnings = slices.Concat(components.Warnings, drawing.Warnings)
	return drawing, nil
}

// WordPaths shows what each word means in this dataset, as a row of paths: the
// mean signature, moved as [PrincipalPaths] moves it, from where the word's
// coefficient is low to where it is high.
func WordPaths(ctx context.Context, features Features, words []string, options DrawOptions) (Drawing, error) {
	if err := features.check(); err != nil {
		return Drawing{}, err
	}
	if len(words) == 0 {
		return Drawing{}, errors.New("there are no words to draw")
	}
	var names []string
	var scores [][]float64
	for _, word := range words {
		column, err := features.column(word)
		if err != nil {
			return Drawing{}, err
		}
		if features.Words[column].Constant {
			return Drawing{}, fmt.Errorf("the word %s is the same for every path", features.Words[column].Name)
		}
		names = append(names, features.Words[column].Name)
		scores = append(scores, mat.Col(nil, column, features.Values))
	}
	return drawTrends(ctx, features.Data, "Words, as paths", names, scores, options)
}

// drawTrends draws a row for each score. With z the standardised score of n
// paths, the regression of the signature on z, at z = s, gives path i the weight
// (1 + s·z[i])/n.
func drawTrends(
	ctx context.Context, data datasets.Dataset, title string, names []string, scores [][]float64, options DrawOptions,
) (Drawing, error) {
	shifts := []float64{-1.5, -0.75, 0, 0.75, 1.5} // the values of s
	plan := plan{title: title, columns: []string{"direction", "deviations"}, across: len(shifts), sameRanges: true}
	if err := plan.reserve(len(names)*len(shifts), data); err != nil {
		return Drawing{}, err
	}
	for row, name := range names {
		mean, deviation := moments.MeanAndDeviation(scores[row])
		for _, shift := range shifts {
			weights := make(blend, len(data.Tracks))
			for i, score := range scores[row] {
				weights[i] = (1 + shift*(score-mean)/deviation) / float64(len(weights))
			}
			note := strings.Replace(fmt.Sprintf("%+g σ", shift), "-", "−", 1)
			sketch := plotting.Sketch{Title: " ", Note: note, Colour: row}
			if shift == 0 {
				sketch.Title, sketch.Note = name, "mean"
			}
			plan.add(weights, sketch, name, shift)
		}
	}
	return plan.draw(ctx, data, options)
}

// A plan is a Drawing before its blends are inverted.
type plan struct {
	title      string
	across     int
	sameRanges bool
	// columns names the values that begin each row of the table.
	columns []string

	blends   []blend
	sketches []plotting.Sketch
	rows     [][]any
}

// reserve refuses a plan of too many paths.
func (p *plan) reserve(paths int, data datasets.Dataset) error {
	if paths > mostDrawn {
		return fmt.Errorf("that would draw %d paths, and the most is %d: choose fewer classes or directions",
			paths, mostDrawn)
	}
	tracks := len(data.Tracks)
	return limit.Check(float64(paths)*float64(tracks), "drawing %d averages of %d paths", paths, tracks)
}

func (p *plan) add(weights blend, sketch plotting.Sketch, row ...any) {
	p.blends = append(p.blends, weights)
	p.sketches = append(p.sketches, sketch)
	p.rows = append(p.rows, row)
}

func (p *plan) draw(ctx context.Context, data datasets.Dataset, options DrawOptions) (Drawing, error) {
	options, err := options.withDefaults(data)
	if err != nil {
		return Drawing{}, err
	}
	var all []drawn
	if options.Form == Shape {
		all, err = invertBlends(ctx, data.Paths(), p.blends, invert.Auto, options)
	} else {
		all, err = invertSeries(ctx, data, p.blends, options)
	}
	if err != nil {
		return Drawing{}, err
	}
	drawing := Drawing{Report: Report{Warnings: limitWarnings(all)}}
	for i, one := range all {
		drawing.Paths = append(drawing.Paths, one.path)
		p.sketches[i].Path = one.path
		p.rows[i] = append(p.rows[i], one.residual, one.defect)
	}
	var tableErr error
	columns := slices.Concat(p.columns, []string{"residual", "shuffle defect"})
	drawing.Table, tableErr = frames.FromRows(columns, p.rows...)
	title := fmt.Sprintf("%s\ninverted from depth %d", p.title, options.Depth)
	layout := plotting.SketchOptions{Title: title, Columns: p.across, SameRanges: p.sameRanges, YDown: data.YDown}
	drawing.Figure, err = plotting.Sketches(layout, p.sketches...)
	return drawing, cmp.Or(tableErr, err)
}

// limitWarnings says how many of the paths a limit on work kept from a closer fit.
func limitWarnings(all []drawn) []string {
	limited := 0
	for _, one := range all {
		if one.limited {
			limited++
		}
	}
	if limited == 0 {
		return nil
	}
	return []string{fmt.Sprintf("the search reached its limit on work for %d of %s, and a closer fit may exist: "+
		"a lower depth, or fewer channels, needs less", limited, prose.Count(len(all), "path"))}
}
