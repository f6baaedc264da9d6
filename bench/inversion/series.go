package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/invert"
	"github.com/sigbook/sigbook/sigops/lie"
)

const (
	// A window has windowPoints points at most, and the next begins after them.
	windowPoints = 21
	// A series is exact within exactShare of its range.
	exactShare = 1e-6
)

// A seriesCase is one way to make a signature of a window of prices.
type seriesCase struct {
	steps         string
	points, depth int
	// level is what the series is made of: one of the functions below.
	level func(prices []float64, random *rand.Rand) []float64
	// log passes the signature through its log-signature, with that relative noise on each value.
	log   bool
	noise float64
	// uncounted keeps the number of points from the inverter.
	uncounted bool
	note      string
}

func seriesCases() []seriesCase {
	return []seriesCase{
		{steps: "time", points: 21, depth: 8},
		{steps: "time", points: 21, depth: 7},
		{steps: "time", points: 21, depth: 6},
		{steps: "time", points: 21, depth: 4},
		{steps: "time", points: 21, depth: 8, uncounted: true, note: "count not given"},
		{steps: "time,lead-lag", points: 21, depth: 7},
		{steps: "time,basepoint", points: 21, depth: 8, level: nearZero, note: "start within its range of zero"},
		{steps: "time,basepoint", points: 21, depth: 8, level: rawPrices, note: "raw prices"},
		{steps: "basepoint,time", points: 21, depth: 8, level: rawPrices, note: "raw prices"},
		{steps: "time,invisibility", points: 21, depth: 8, level: rawPrices, note: "raw prices"},
		{steps: "lead-lag", points: 6, depth: 8},
		{steps: "lead-lag", points: 8, depth: 8},
		{steps: "lead-lag", points: 21, depth: 4, log: true, note: "log-signature"},
		{steps: "lead-lag", points: 21, depth: 4, log: true, noise: 0.1, note: "log-signature, 10% noise"},
	}
}

func (c seriesCase) name() string {
	name := fmt.Sprintf("`%s`, %d points, depth %d", c.steps, c.points, c.depth)
	if c.note != "" {
		name += ", " + c.note
	}
	return name
}

func rawPrices(prices []float64, _ *rand.Rand) []float64 { return prices }

// logReturns returns the log prices less the first.
func logReturns(prices []float64, _ *rand.Rand) []float64 {
	values := make([]float64, len(prices))
	for i, price := range prices {
		values[i] = math.Log(price) - math.Log(prices[0])
	}
	return values
}

func nearZero(prices []float64, random *rand.Rand) []float64 {
	values := logReturns(prices, random)
	floats.AddConst((2*random.Float64()-1)*(floats.Max(values)-floats.Min(values)), values)
	return values
}

var seriesSteps = map[string]augment.Step{
	"time": augment.Time(), "lead-lag": augment.LeadLag(),
	"basepoint": augment.Basepoint(), "invisibility": augment.InvisibilityReset(),
}

// signature returns what the inverter is given, and the series' own signature.
func (c seriesCase) signature(values []float64, random *rand.Rand) (given, own sigops.Tensor, err error) {
	path, err := sigops.PathFromFlat(1, values)
	for step := range strings.SplitSeq(c.steps, ",") {
		if err == nil {
			path, err = seriesSteps[step](path)
		}
	}
	if err == nil {
		own, err = sigops.Signature(path, c.depth)
	}
	if err != nil || !c.log {
		return own, own, err
	}
	log, err := lie.FromSignature(own, lie.Lyndon)
	if err != nil {
		return given, own, err
	}
	noisy := log.Flat()
	for i := range noisy {
		noisy[i] *= 1 + c.noise*random.NormFloat64()
	}
	if log, err = lie.FromFlat(own.Dim(), lie.Lyndon, noisy); err != nil {
		return given, own, err
	}
	given, err = log.Signature()
	return given, own, err
}

// score inverts one window. Its distance is the largest gap over the series' range.
func (c seriesCase) score(ctx context.Context, prices []float64, random *rand.Rand) (score, error) {
	level := c.level
	if level == nil {
		level = logReturns
	}
	values := level(prices[:c.points], random)
	given, own, err := c.signature(values, random)
	if err != nil {
		return score{}, err
	}
	options := invert.Options{Steps: []string{c.steps}, Points: c.points}
	if c.uncounted {
		options.Points = 0
	}
	began := processorTime()
	result, err := invert.Invert(ctx, given, options)
	if err != nil {
		return score{}, err
	}
	s := score{
		elapsed: processorTime() - began, matched: result.Verdict == invert.Matched,
		uncertainty: result.Uncertainty, doubtful: result.Doubtful(),
		distance: largestGap(values, result.Data.Path.Channel(0)) / (floats.Max(values) - floats.Min(values)),
	}
	if c.noise > 0 {
		truth, err := sigops.Residual(given, own)
		s.matched = result.Residual <= truth
		return s, err
	}
	return s, nil
}

// largestGap compares a series with another, which may have other points in the same time.
func largestGap(values, other []float64) float64 {
	largest := 0.0
	for i, value := range values {
		at := float64(i*(len(other)-1)) / float64(len(values)-1)
		below := int(at)
		between := other[below] + (at-float64(below))*(other[min(below+1, len(other)-1)]-other[below])
		largest = max(largest, math.Abs(value-between))
	}
	return largest
}

// priceWindows returns the windows of a file's first channel that lie between the request's dates.
func (r request) priceWindows(file string) ([][]float64, error) {
	data, err := datasets.Load(file, r.reading)
	if err == nil {
		data, err = data.Windows(windowPoints, windowPoints)
	}
	if err != nil {
		return nil, err
	}
	var windows [][]float64
	for _, track := range data.Tracks {
		if r.covers(track.Times) {
			windows = append(windows, track.Path.Channel(0))
		}
	}
	windows = wanted(r, windows)
	if len(windows) == 0 {
		return nil, fmt.Errorf("%s has no window of %d prices in those years", file, windowPoints)
	}
	return windows, nil
}

// covers reports whether the dates lie within the request's years, if it has any.
func (r request) covers(dates []float64) bool {
	if len(dates) == 0 {
		return r.since == 0 && r.before == 0
	}
	first := time.Unix(int64(dates[0]), 0).UTC().Year()
	last := time.Unix(int64(dates[len(dates)-1]), 0).UTC().Year()
	return first >= r.since && (r.before == 0 || last < r.before)
}

func seriesColumns() []line {
	distance := func(s score) float64 { return s.distance }
	return []line{
		count("Exact", func(s score) bool { return s.distance <= exactShare }),
		count("Matched", func(s score) bool { return s.matched }),
		quantile("Median error", 0.5, distance),
		among("Doubtful, of errors over 0.1",
			func(s score) bool { return s.doubtful }, func(s score) bool { return s.distance > largeError }),
		count("Bounded", func(s score) bool { return max(s.uncertainty, exactShare) >= s.distance }),
		quantile("Median ms", 0.5, milliseconds),
	}
}

// reportSeries writes a Markdown table of how well windows of prices come back through each case's steps.
func (r request) reportSeries(ctx context.Context, out io.Writer) error {
	if len(r.files) != 1 {
		return errors.New("-series takes one file of prices")
	}
	windows, err := r.priceWindows(r.files[0])
	if err != nil {
		return err
	}
	var rows []scoredRow
	for _, c := range seriesCases() {
		name := c.name()
		if !strings.Contains(name, r.only) {
			continue
		}
		random := rand.New(rand.NewPCG(1, 2))
		row := scoredRow{name: name}
		for _, window := range windows {
			s, err := c.score(ctx, slices.Clone(window), random)
			if err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			row.scores = append(row.scores, s)
		}
		rows = append(rows, row)
	}
	return writeScores(out, fmt.Sprintf("Of %d windows", len(windows)), seriesColumns(), rows)
}
