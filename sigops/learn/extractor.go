package learn

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/moments"
	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
)

// An Extractor turns paths into features by a [Recipe]. It first scales each channel by the
// mean and standard deviation that it has in a training set. It never changes.
type Extractor struct {
	recipe Recipe
	units  units
	spans  []span
	parts  []part
	// kept lists, for each part, the places in its signature of the words that no earlier part has.
	kept [][]int
	// words are the columns of one window.
	words []Column
}

// units are what an extractor learns from a training set.
type units struct {
	Channels []string  `json:"channels"`
	Means    []float64 `json:"means"`
	Scales   []float64 `json:"scales"`
	Duration float64   `json:"duration"`
}

// A Column is one feature: a word's coefficient in the signature of a window.
type Column struct {
	// Word is spelled with the channels' names, as (x,t), and Level is its number of letters.
	Word  string
	Level int
	// From and To bound the window, in shares of the path's duration.
	From, To float64
}

// Window spells the window as a slice expression would, such as [0.5:0.75].
func (c Column) Window() string { return fmt.Sprintf("[%.5g:%.5g]", c.From, c.To) }

// String gives the word and the window, such as (x,t)[0.5:0.75].
func (c Column) String() string { return c.Word + c.Window() }

var errNoExtractor = errors.New("the extractor is empty: make one with learn.NewExtractor")

// rounding is the share of a value's natural size below which it is only rounding error.
const rounding = 1e-12

// NewExtractor returns an extractor whose channels are scaled by the training set.
func NewExtractor(train []Track, recipe Recipe) (Extractor, error) {
	measured, err := measure(train)
	if err != nil {
		return Extractor{}, err
	}
	return newExtractor(measured, recipe)
}

func measure(train []Track) (units, error) {
	if len(train) == 0 {
		return units{}, errors.New("the training set has no paths")
	}
	first := train[0].Path
	if err := checkTracks(train, first.Dim()); err != nil {
		return units{}, err
	}
	measured := units{Channels: first.Channels()}
	var values []float64
	for channel := range first.Dim() {
		values = values[:0]
		for _, track := range train {
			values = append(values, track.Path.Channel(channel)...)
		}
		mean, deviation := moments.MeanAndDeviation(values)
		if slices.Min(values) == slices.Max(values) {
			mean, deviation = values[0], 0
		}
		measured.Means = append(measured.Means, mean)
		measured.Scales = append(measured.Scales, cmp.Or(deviation, 1))
		if channel == len(measured.Channels) {
			measured.Channels = append(measured.Channels, "x"+strconv.Itoa(channel+1))
		}
	}
	for _, track := range train {
		measured.Duration += track.duration() / float64(len(train))
	}
	measured.Duration = cmp.Or(measured.Duration, 1)
	return measured, nil
}

// layout returns the number of parts of dim channels, and the size of one's window of
// that many points after the steps.
func (r Recipe) layout(points float64, dim int) (parts int, window stepname.Size) {
	parts = 1
	if r.Channels == Apart {
		parts = dim
	}
	return parts, augmentedSize(stepname.Size{Points: points, Dim: float64(dim / parts)}, r.Steps)
}

// wordCount returns how many words a window of dim channels has, with those that parts repeat.
func (r Recipe) wordCount(dim int) float64 {
	parts, window := r.layout(1, dim)
	words := float64(r.Depth)
	if window.Dim > 1 {
		words = window.Dim * (math.Pow(window.Dim, float64(r.Depth)) - 1) / (window.Dim - 1)
	}
	return float64(parts) * words
}

// columnCount is wordCount for all the windows.
func (r Recipe) columnCount(dim int) float64 {
	spans, _ := r.Windows.spans()
	return r.wordCount(dim) * float64(len(spans))
}

func newExtractor(measured units, recipe Recipe) (Extractor, error) {
	recipe, err := recipe.checked()
	if err != nil {
		return Extractor{}, err
	}
	e := Extractor{recipe: recipe, units: measured}
	e.spans, _ = recipe.Windows.spans()
	dim := len(measured.Channels)
	err = limit.CheckDepth(recipe.Depth, func(depth int) error {
		const valuesPerColumn = 24 // its name, and its place in the lists of an extractor and a model
		recipe.Depth = depth
		columns := recipe.columnCount(dim)
		return limit.Check(columns*float64(valuesPerColumn+depth), "naming the %.3g features of %v", columns, recipe)
	})
	if err != nil {
		return Extractor{}, err
	}
	parts, _ := e.recipe.layout(1, dim)
	named := map[string]bool{}
	for first := 0; first < dim; first += dim / parts {
		if err := e.addPart(part{first, dim / parts}, named); err != nil {
			return Extractor{}, err
		}
	}
	return e, nil
}

// addPart adds the words of a part, but not those that are already named, such as (t).
func (e *Extractor) addPart(p part, named map[string]bool) error {
	letters, err := e.letters(p)
	if err != nil {
		return err
	}
	words, err := sigops.Words(len(letters), e.recipe.Depth)
	if err != nil {
		return err
	}
	var kept []int
	for i, word := range words {
		name := word.Label(letters)
		if named[name] && len(e.parts) > 0 {
			continue
		}
		named[name] = true
		kept = append(kept, i)
		e.words = append(e.words, Column{Word: name, Level: len(word)})
	}
	e.parts = append(e.parts, p)
	e.kept = append(e.kept, kept)
	return nil
}

// letters names the channels of a part after the steps.
func (e *Extractor) letters(p part) ([]string, error) {
	still, err := sigops.PathFromFlat(p.count, make([]float64, 2*p.count))
	if err != nil {
		return nil, err
	}
	if still, err = still.WithChannels(e.units.Channels[p.first:][:p.count]...); err != nil {
		return nil, err
	}
	paths, err := stages(still, e.recipe.Steps, clock{shares: []float64{0, 1}})
	if err != nil {
		return nil, err
	}
	letters := paths[len(paths)-1].Channels()
	for i := p.count; i < len(letters); i++ {
		// An added channel must not take the name of one that lies in another part.
		for slices.Contains(e.units.Channels, letters[i]) || slices.Contains(letters[:i], letters[i]) {
			letters[i] += "'"
		}
	}
	return letters, nil
}

// Recipe returns the recipe, with its defaults filled in.
func (e Extractor) Recipe() Recipe {
	recipe := e.recipe
	recipe.Steps = slices.Clone(recipe.Steps)
	return recipe
}

// Channels names the channels of the training set, which paths must have in that order.
func (e Extractor) Channels() []string { return slices.Clone(e.units.Channels) }

// Columns describes the features: the words of the first window, then those of the second, and so on.
func (e Extractor) Columns() []Column {
	columns := make([]Column, 0, e.width())
	for _, window := range e.spans {
		for _, word := range e.words {
			word.From, word.To = window.from, window.to
			columns = append(columns, word)
		}
	}
	return columns
}

func (e Extractor) width() int { return len(e.spans) * len(e.words) }

// Extract returns a row of features for each track.
func (e Extractor) Extract(ctx context.Context, tracks []Track, options sigops.BatchOptions) (*mat.Dense, error) {
	if err := cmp.Or(e.check(tracks), parallel.CheckWorkers(options.Workers)); err != nil {
		return nil, err
	}
	err := limit.Check(float64(len(tracks))*float64(e.width()), "a table of %d features for %d paths",
		e.width(), len(tracks))
	if err != nil {
		return nil, err
	}
	features := mat.NewDense(len(tracks), e.width(), nil)
	err = parallel.Each(ctx, len(tracks), options.Workers, options.Progress, func(i int) error {
		return atRow(ctx, i, e.extract(ctx, features.RawRowView(i), tracks[i]))
	})
	if err != nil {
		return nil, err
	}
	return features, nil
}

func (e Extractor) check(tracks []Track) error {
	if e.width() == 0 {
		return errNoExtractor
	}
	return checkTracks(tracks, len(e.units.Channels))
}

// atRow blames a track for an error, unless the cause is that the context ended.
func atRow(ctx context.Context, i int, err error) error {
	if err == nil || ctx.Err() != nil {
		return ctx.Err()
	}
	return &sigops.RowError{Index: i, Err: err}
}

// scale returns the points of a path in the training set's units, one after another.
func (u units) scale(path sigops.Path) []float64 {
	values := path.Flat()
	for point := range slices.Chunk(values, len(u.Means)) {
		for j := range point {
			point[j] = (point[j] - u.Means[j]) / u.Scales[j]
		}
	}
	return values
}
