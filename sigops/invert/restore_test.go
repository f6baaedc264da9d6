package invert_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/invert"
	"github.com/sigbook/sigbook/sigops/lie"
)

// A recording is data with all that any step asks of it.
type recording struct {
	path    sigops.Path
	times   []float64
	strokes []int
}

// record returns a random walk from near the point (3, 3, …), at uneven times and in two strokes.
func record(points, dim int, seed uint64) recording {
	random := rand.New(rand.NewPCG(seed, 7))
	r := recording{times: make([]float64, points), strokes: []int{0, points / 2}}
	values := make([]float64, points*dim)
	for i := range values {
		values[i] = 3 + random.NormFloat64()
		if i >= dim {
			values[i] += values[i-dim] - 3
		}
	}
	for i := 1; i < points; i++ {
		r.times[i] = r.times[i-1] + 0.5 + random.Float64()
	}
	r.path = testkit.Must(sigops.PathFromFlat(dim, values))
	return r
}

func (r recording) after(steps string) sigops.Path {
	byName := map[string]augment.Step{
		"time": augment.Time(), "timestamps": augment.TimeAt(r.times), "basepoint": augment.Basepoint(),
		"lead-lag": augment.LeadLag(), "lag-lead": augment.LagLead(), "cumsum": augment.CumulativeSum(),
		"invisibility": augment.InvisibilityReset(), "pen-lift": augment.PenLift(r.strokes...),
	}
	path := r.path
	for step := range strings.SplitSeq(steps, ",") {
		path = testkit.Must(byName[step](path))
	}
	return path
}

// gapOf returns the largest gap between a series and the first channels of another, over its range.
func gapOf(want, got sigops.Path) float64 {
	if got.Len() != want.Len() {
		return math.Inf(1)
	}
	gap := 0.0
	for c := range want.Dim() {
		gap = max(gap, floats.Distance(want.Channel(c), got.Channel(c), math.Inf(1)))
	}
	return gap / want.Diagonal()
}

// restores fails the test unless the result has the data exactly, and knows it.
func restores(t *testing.T, name string, want sigops.Path, result invert.Result) {
	t.Helper()
	gap := gapOf(want, result.Data.Path)
	if !(gap < 1e-6) || result.Verdict != invert.Matched || result.Uncertainty > 1e-4 {
		t.Errorf("%s: %d points came back as %d with the gap %.2g, %s, uncertainty %.2g (%s)",
			name, want.Len(), result.Data.Path.Len(), gap, result.Verdict, result.Uncertainty, result.Stop)
	}
	if len(result.Data.Spread) != result.Data.Path.Len() || len(result.Spread) != result.Path.Len() {
		t.Errorf("%s: the spreads have %d and %d values", name, len(result.Data.Spread), len(result.Spread))
	}
}

func TestDataComesBackThroughEveryStep(t *testing.T) {
	for _, c := range []struct {
		steps              string
		dim, points, depth int
	}{
		{"time", 1, 2, 4}, {"time", 1, 12, 7}, {"time", 2, 8, 5}, {"time", 4, 5, 3},
		{"timestamps", 1, 4, 6}, {"timestamps,basepoint", 1, 4, 7}, {"timestamps,lead-lag", 1, 5, 4},
		{"lead-lag", 1, 6, 8}, {"lag-lead", 1, 5, 7}, {"lead-lag", 2, 5, 4},
		{"time,lead-lag", 1, 12, 6}, {"lead-lag,time", 1, 6, 5}, {"time,lead-lag,basepoint", 1, 8, 5},
		{"basepoint,time,lead-lag", 1, 8, 5}, {"basepoint,lead-lag", 1, 5, 7},
		{"time,basepoint", 1, 10, 7}, {"basepoint,time", 1, 6, 6}, {"basepoint", 2, 4, 6},
		{"time,invisibility", 1, 8, 6}, {"invisibility,time", 1, 5, 5}, {"invisibility", 2, 4, 6},
		{"lead-lag,invisibility", 1, 5, 7}, {"timestamps,invisibility", 1, 4, 6},
		{"cumsum,basepoint,time", 1, 8, 6}, {"basepoint,cumsum,time", 1, 4, 5}, {"cumsum,basepoint", 2, 4, 6},
		{"cumsum,lead-lag", 1, 5, 7},
		{"pen-lift", 2, 4, 5}, {"pen-lift,basepoint", 2, 4, 6}, {"pen-lift,time", 2, 8, 4},
		{"time,pen-lift", 2, 8, 4}, {"timestamps,pen-lift", 2, 4, 4}, {"pen-lift,invisibility", 2, 4, 5},
	} {
		r := record(c.points, c.dim, uint64(c.points))
		augmented := r.after(c.steps)
		for _, points := range []int{c.points, 0} {
			name := fmt.Sprintf("%s in %d channels, told %d points", c.steps, c.dim, points)
			result := inverted(signatureOf(augmented, c.depth),
				invert.Options{Restore: true, Points: points, Start: r.path.Point(0)})
			restores(t, name, r.path, result)
			if !(gapOf(augmented, result.Path) < 1e-6) || !slices.Equal(result.Path.Steps(), augmented.Steps()) {
				t.Errorf("%s: the path is not the data after the steps", name)
			}
			if strings.Contains(c.steps, "pen-lift") && !slices.Equal(result.Data.Strokes, r.strokes) {
				t.Errorf("%s: the strokes begin at %v, want %v", name, result.Data.Strokes, r.strokes)
			}
			if strings.Contains(c.steps, "timestamps") {
				testkit.Near(t, name, result.Data.Path.Channel(c.dim), r.times, 1e-6)
			}
		}
	}
}

func TestMostWalksOfAMonthComeBackExactly(t *testing.T) {
	for _, c := range []struct {
		steps         string
		points, depth int
	}{{"time", 21, 8}, {"time", 21, 7}, {"lead-lag", 8, 8}} {
		exact := 0
		for seed := range uint64(10) {
			r := record(c.points, 1, seed)
			options := invert.Options{Points: c.points, Start: r.path.Point(0)}
			result := inverted(signatureOf(r.after(c.steps), c.depth), options)
			if gapOf(r.path, result.Data.Path) < 1e-6 {
				exact++
			} else if result.Uncertainty < 1e-3 {
				t.Errorf("%v, seed %d: a wrong series has the uncertainty %.2g", c, seed, result.Uncertainty)
			}
		}
		if exact < 9 {
			t.Errorf("%v: %d of 10 are exact", c, exact)
		}
	}
}

func TestTheDataHasItsNamesAndTimeUnlessThePointsAreGiven(t *testing.T) {
	r := record(5, 1, 1)
	r.path = testkit.Must(r.path.WithChannels("price"))
	sig := signatureOf(r.after("basepoint,time,lead-lag"), 4)
	given := inverted(sig, invert.Options{Points: 5}).Data.Path
	found := inverted(sig, invert.Options{Restore: true}).Data.Path
	bare := inverted(testkit.Must(sigops.FromFlat(4, sig.Flat())),
		invert.Options{Steps: []string{"Basepoint, time", "leadlag"}}).Data.Path
	got := fmt.Sprint(given.Channels(), found.Channels(), bare.Channels())
	if got != "[price] [price t] [x1 t]" {
		t.Errorf("the channels are %s", got)
	}
	testkit.Near(t, "times after a basepoint", found.Channel(1), []float64{0.2, 0.4, 0.6, 0.8, 1}, 1e-15)
}

func TestTimeMayComeFirstAndHaveAnySpan(t *testing.T) {
	r := record(7, 1, 2)
	for _, c := range []struct {
		span float64
		time int
	}{{1, 0}, {1, 1}, {6, 1}, {-2, 1}} {
		timeFirst := testkit.Must(r.after("time").Transform(mat.NewDense(2, 2, []float64{0, c.span, 1, 0})))
		sig := signatureOf(testkit.Must(augment.LeadLag()(timeFirst)), 4)
		result := inverted(sig, invert.Options{Steps: []string{"time,lead-lag"}, Time: c.time, Start: r.path.Point(0)})
		restores(t, fmt.Sprint(c), r.path, result)
		testkit.Near(t, "the last time", result.Data.Path.Point(6)[1:], []float64{c.span}, 1e-12)
	}
}

func TestUnitsDoNotMatter(t *testing.T) {
	for _, unit := range []float64{1e-7, 1e9} {
		r := record(9, 1, 3)
		r.path = testkit.Must(r.path.Scale(unit))
		result := inverted(signatureOf(r.after("time,basepoint"), 7), invert.Options{Points: 9})
		restores(t, fmt.Sprint("in units of ", unit), r.path, result)
	}
}

func TestPricesFarFromZeroComeBackOrAreDoubtful(t *testing.T) {
	for _, level := range []float64{100, 1e4} {
		r := record(12, 1, 4)
		r.path = testkit.Must(r.path.StartAt(level))
		for _, steps := range []string{"time,basepoint", "time,invisibility"} {
			sig := signatureOf(r.after(steps), 7)
			restores(t, fmt.Sprint(steps, " at ", level), r.path, inverted(sig, invert.Options{Points: 12}))
		}
		// These lose digits: the jump takes a step of time, and a logarithm mixes the words.
		log := testkit.Must(lie.FromPath(r.after("time,basepoint"), 7, lie.Lyndon))
		for _, sig := range []sigops.Tensor{signatureOf(r.after("basepoint,time"), 7), testkit.Must(log.Signature())} {
			result := inverted(sig, invert.Options{Points: 12})
			gap := gapOf(r.path, result.Data.Path)
			if gap > 1e-6 && gap > result.Uncertainty && !result.Doubtful() {
				t.Errorf("%v at %v: the gap is %.2g, but the uncertainty %.2g",
					sig.Steps(), level, gap, result.Uncertainty)
			}
		}
	}
}

func TestAShallowSignatureGivesASeriesThatMatchesAndIsDoubtful(t *testing.T) {
	for _, steps := range []string{"time", "lead-lag", "time,lead-lag", "timestamps", "cumsum,basepoint,time"} {
		for seed := range uint64(3) {
			r := record(21, 1, seed)
			result := inverted(signatureOf(r.after(steps), 3+int(seed%2)), invert.Options{Points: 21})
			if result.Verdict != invert.Matched || !result.Doubtful() || result.Data.Path.Len() != 21 {
				t.Errorf("%s, seed %d: %s, with %d points and the uncertainty %.2g",
					steps, seed, result.Verdict, result.Data.Path.Len(), result.Uncertainty)
			}
			if steps == "timestamps" && !slices.IsSorted(result.Data.Path.Channel(1)) {
				t.Errorf("seed %d: time turns back", seed)
			}
		}
	}
}

func TestANoisyLogSignatureIsFittedAsWellAsByItsOwnSeries(t *testing.T) {
	for seed := range uint64(8) {
		augmented := record(21, 1, seed).after("lead-lag")
		values := withRelativeNoise(logValues(augmented, 4, lie.Lyndon), 0.1, seed)
		sig := testkit.Must(testkit.Must(lie.FromFlat(2, lie.Lyndon, values)).Signature())
		own := testkit.Must(sigops.Residual(sig, signatureOf(augmented, 4)))
		result := inverted(sig, invert.Options{Steps: []string{"lead-lag"}, Points: 21})
		if result.Residual > own || result.Reason != invert.BestFit || !warns(result, "may be noisy") {
			t.Errorf("seed %d: the residual is %.2g against %.2g: %s, %q",
				seed, result.Residual, own, result.Stop, result.Warnings)
		}
	}
}

func TestSinglePrecisionCostsOnlyDigits(t *testing.T) {
	r := record(10, 1, 5)
	rounded := spoiled(signatureOf(r.after("time"), 7), func(v float64) float64 { return float64(float32(v)) })
	for _, points := range []int{10, 0} {
		result := inverted(rounded, invert.Options{Steps: []string{"time"}, Points: points, Start: r.path.Point(0)})
		gap := gapOf(r.path, result.Data.Path)
		if !(gap < 1e-4) || result.Uncertainty < gap || result.Doubtful() {
			t.Errorf("told %d points, the gap is %.2g and the uncertainty %.2g", points, gap, result.Uncertainty)
		}
	}
}

func TestWhatTheSignatureCannotSeeIsOwnedUpTo(t *testing.T) {
	repeats := recording{path: pathThrough(1, 0, 2, 2, -1, 3)}
	result := inverted(signatureOf(repeats.after("lead-lag"), 7), invert.Options{Points: 5})
	if result.Verdict != invert.Matched || !result.Doubtful() {
		t.Errorf("a repeated value could lie anywhere, but the uncertainty is %.2g", result.Uncertainty)
	}
	result = inverted(signatureOf(record(4, 1, 1).after("basepoint"), 4), invert.Options{Restore: true})
	if result.Data.Path.Len() != 1 || !result.Doubtful() || !warns(result, "only its increment") {
		t.Errorf("one channel gives %v, with the warnings %q", result.Data.Path, result.Warnings)
	}
	result = inverted(signatureOf(record(80, 1, 1).after("time"), 4), invert.Options{Restore: true})
	if result.Verdict != invert.Matched || !warns(result, "number of points was not found") {
		t.Errorf("a long series is %s, with the warnings %q", result.Verdict, result.Warnings)
	}
}

func TestDataThatDoesNotMoveComesBack(t *testing.T) {
	still := recording{path: pathThrough(1, 5, 5, 5)}
	for _, steps := range []string{"time", "lead-lag", "time,basepoint", "invisibility", "time,invisibility"} {
		result := inverted(signatureOf(still.after(steps), 4), invert.Options{Points: 3, Start: []float64{5}})
		testkit.Near(t, steps, result.Data.Path.Flat(), still.path.Flat(), 1e-12)
	}
}

func TestADrawingComesBackAsItsStrokes(t *testing.T) {
	drawing := testkit.Must(datasets.Text("Ti"))
	lifted := testkit.Must(augment.PenLift(drawing.Strokes...)(drawing.Path))
	result := inverted(signatureOf(lifted, 6), invert.Options{Restore: true})
	distance := testkit.Must(sigops.ReconstructionError(drawing.Path, result.Data.Path))
	if len(result.Data.Strokes) < 2 || result.Data.Path.Dim() != 2 || distance > max(result.Uncertainty, 1e-6) {
		t.Errorf("got the strokes %v, with the error %.2g and the uncertainty %.2g",
			result.Data.Strokes, distance, result.Uncertainty)
	}
}

func TestWithNoStepsTheDataIsThePath(t *testing.T) {
	path := record(4, 2, 1).path
	for _, method := range []invert.Method{invert.Auto, invert.Insertion} {
		options := invert.Options{Method: method, Start: path.Point(0)}
		want := inverted(signatureOf(path, 5), options)
		options.Restore = true
		got := inverted(signatureOf(path, 5), options)
		testkit.Near(t, string(method), got.Data.Path.Flat(), want.Path.Flat(), 1e-12)
		testkit.Near(t, string(method), []float64{got.Uncertainty}, []float64{want.Uncertainty}, 1e-6)
	}
}

func TestAGuessIsWhereTheSearchBegins(t *testing.T) {
	r := record(21, 1, 6)
	options := invert.Options{Points: 21, Guess: r.path, Start: r.path.Point(0)}
	result := inverted(signatureOf(r.after("lead-lag"), 4), options)
	gap := gapOf(r.path, result.Data.Path)
	if gap > 0.1 || result.Stages[0].Name != "guess" {
		t.Errorf("from the right guess, the gap is %.2g", gap)
	}
}

func TestARestorationIsRepeatableAndCanBeStopped(t *testing.T) {
	sig := signatureOf(record(40, 1, 1).after("lead-lag"), 4)
	options := invert.Options{Points: 40, Samples: 2}
	if !reflect.DeepEqual(inverted(sig, options), inverted(sig, options)) {
		t.Error("two runs differ")
	}
	hard := signatureOf(record(40, 1, 1).after("lead-lag"), 8)
	late := inverted(hard, invert.Options{Points: 40, Budget: time.Nanosecond, Samples: 2})
	if late.Reason != invert.TimeLimit || !late.Doubtful() || !warns(late, "time ran out") {
		t.Errorf("out of time, it says %q, %q and the uncertainty %.2g", late.Stop, late.Warnings, late.Uncertainty)
	}
	ctx, cancel := context.WithCancel(context.Background())
	_, err := invert.Invert(ctx, hard, invert.Options{Points: 40, Progress: func(int, int) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}

func TestOptionsThatCannotRestoreAreRefused(t *testing.T) {
	sig := signatureOf(record(5, 1, 1).after("time"), 4)
	plane := record(3, 3, 1).path
	for phrase, options := range map[string]invert.Options{
		`"clock" is not an augmentation`:             {Steps: []string{"clock"}},
		"no data has 2 channels after time,lead-lag": {Steps: []string{"time", "lead-lag"}},
		"timestamps cannot come after basepoint":     {Steps: []string{"basepoint,timestamps"}},
		"points must be at least 1":                  {Points: -1},
		"too many to fit":                            {Points: 1 << 40},
		"samples must not be negative":               {Samples: -1},
		"samples needs":                              {Samples: 1 << 40},
		"only auto and refine fit":                   {Restore: true, Method: invert.Insertion},
		"only auto and refine take examples":         {Samples: 1, Method: invert.Insertion},
		"leave out the Segments option":              {Points: 5, Segments: 4},
		"point has 2 channels, but the data has 1":   {Restore: true, Start: []float64{1, 2}},
		"guess has 3 channels, but the data has 1":   {Restore: true, Guess: plane},
		"example 1 (counted from 0) has no points":   {Examples: []sigops.Path{plane, {}}},
		"0) has 3 channels, but should have 1":       {Restore: true, Examples: []sigops.Path{plane}},
		"from 0) has 3 channels, but should have 2":  {Examples: []sigops.Path{plane}},
	} {
		_, err := invert.Invert(context.Background(), sig, options)
		testkit.Refused(t, err, phrase)
	}
}

func TestNoiseThatHidesAWrongMinimumLeavesTheResultDoubtful(t *testing.T) {
	for seed := range uint64(6) {
		r := record(10, 1, seed)
		values := withRelativeNoise(signatureOf(r.after("lead-lag"), 7).Flat(), 1e-3, seed)
		options := invert.Options{Steps: []string{"lead-lag"}, Points: 10, Start: r.path.Point(0)}
		result := inverted(testkit.Must(sigops.FromFlat(2, values)), options)
		gap := gapOf(r.path, result.Data.Path)
		if gap > 0.1 && !result.Doubtful() {
			t.Errorf("seed %d: the gap is %.2g, but the uncertainty %.2g", seed, gap, result.Uncertainty)
		}
	}
}

// Whatever the steps, and whether or not the signature came of them, the answer is whole or an error.
func TestAnyStepsGiveAWholeResultOrAnError(t *testing.T) {
	names := strings.Split("time,timestamps,basepoint,lead-lag,lag-lead,invisibility,cumsum,pen-lift", ",")
	const trials = 200
	answered := 0
	for seed := range uint64(trials) {
		random := testkit.Rand(seed)
		options := invert.Options{Restore: true, Points: random.IntN(2) * (1 + random.IntN(9)), Samples: random.IntN(2)}
		options.Budget = 20 * time.Millisecond
		for range 1 + random.IntN(3) {
			options.Steps = append(options.Steps, names[random.IntN(len(names))])
		}
		dim := 1 + random.IntN(2)
		for range random.IntN(3) {
			options.Examples = append(options.Examples, record(1+random.IntN(6), dim, seed+1).path)
		}
		path := record(1+random.IntN(7), stepname.AugmentedDim(dim, options.Steps), seed).path
		path = testkit.Must(path.Scale(math.Pow(10, float64(random.IntN(9)-4))))
		result, err := invert.Invert(context.Background(), signatureOf(path, 1+random.IntN(3)), options)
		if err != nil {
			testkit.Refused(t, err, "cannot come after")
			continue
		}
		answered++
		spreads := slices.Concat(result.Spread, result.Data.Spread, []float64{result.Uncertainty, result.Residual})
		whole := result.Data.Path.Len() == len(result.Data.Spread) && result.Path.Len() == len(result.Spread)
		counted := options.Points == 0 || result.Data.Path.Len() == options.Points
		if !whole || !counted || floats.HasNaN(spreads) || result.Uncertainty > 1 || result.Stop == "" {
			t.Errorf("seed %d, %v, %d points: got %v, %s",
				seed, options.Steps, options.Points, result.Data.Path, result.Summary())
		}
	}
	if answered < trials/2 {
		t.Errorf("only %d were answered", answered)
	}
}
