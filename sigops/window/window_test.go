package window_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/window"
)

// direct cuts a window out of a path whose times increase, and takes its signature.
func direct(path sigops.Path, times []float64, from, to float64, depth int) []float64 {
	at := func(time float64) []float64 {
		next, exact := slices.BinarySearch(times, time)
		point := path.Point(next)
		for j := 0; j < len(point) && !exact; j++ {
			point[j] -= (times[next] - time) / (times[next] - times[next-1]) * (point[j] - path.At(next-1, j))
		}
		return point
	}
	points := [][]float64{at(from)}
	for i, time := range times {
		if from < time && time < to {
			points = append(points, path.Point(i))
		}
	}
	cut := testkit.Must(sigops.NewPath(append(points, at(to))))
	return testkit.Must(sigops.Signature(cut, depth)).Flat()
}

func newIndex(t testing.TB, path sigops.Path, depth int, times ...float64) *window.Index {
	return testkit.Must(window.New(t.Context(), path, depth, window.Options{Times: times}))
}

func TestAnyIntervalMatchesThePathCutThere(t *testing.T) {
	random := testkit.Rand(1)
	for _, shape := range [][3]int{{2, 2, 3}, {129, 1, 4}, {257, 3, 1}, {700, 2, 2}, {2049, 3, 4}, {3000, 2, 5}} {
		path := testpath.Random(random, shape[0], shape[1])
		depth := shape[2]
		times := make([]float64, path.Len())
		for i := range times {
			times[i] = float64(i) - 50 + 0.9*random.Float64()
		}
		index := newIndex(t, path, depth, times...)
		start, end := index.Span()
		for trial := range 100 {
			ends := []float64{start + random.Float64()*(end-start), start + random.Float64()*(end-start)}
			switch trial % 5 {
			case 0:
				ends = []float64{times[random.IntN(len(times))], times[random.IntN(len(times))]}
			case 1:
				ends[0] = []float64{start, end}[trial%2]
			case 2:
				ends[1] = min(end, ends[0]+0.5)
			}
			from, to := slices.Min(ends), slices.Max(ends)
			got := testkit.Must(index.Between(from, to)).Flat()
			testkit.Near(t, fmt.Sprint(shape, from, to), got, direct(path, times, from, to, depth), 1e-12)
		}
	}
}

func TestAMoveThatTakesNoTimeIsCountedOnce(t *testing.T) {
	path := testpath.Random(testkit.Rand(2), 7, 2)
	index := newIndex(t, path, 3, 0, 0, 1, 1, 1, 2, 2)
	whole := testkit.Must(sigops.Signature(path, 3)).Flat()
	for _, cut := range []float64{0, 0.5, 1, 1.5, 2} {
		joined := testkit.Must(testkit.Must(index.Between(0, cut)).Mul(testkit.Must(index.Between(cut, 2))))
		testkit.Near(t, fmt.Sprint("cut at ", cut), joined.Flat(), whole, 1e-14)
	}
	moved := []float64{path.At(4, 0) - path.At(0, 0), path.At(4, 1) - path.At(0, 1)}
	testkit.Near(t, "up to 1", testkit.Must(index.Between(0, 1)).Level(1), moved, 1e-15)
}

func TestWindowsHaveTheirEndsAndSignatures(t *testing.T) {
	path := testkit.Must(testpath.Random(testkit.Rand(3), 4, 2).WithChannels("x", "y"))
	times := []float64{0, 0.1, 0.25, 0.3}
	index := newIndex(t, path, 3, times...)
	ctx := t.Context()
	for name, test := range map[string]struct {
		windows []window.Window
		ends    []float64
	}{
		"sliding to the end": {testkit.Must(index.Sliding(ctx, 0.1, 0.1)), []float64{0, 0.1, 0.1, 0.2, 0.2, 0.3}},
		"sliding short":      {testkit.Must(index.Sliding(ctx, 0.2, 0.07)), []float64{0, 0.2, 0.07, 0.27}},
		"sliding whole":      {testkit.Must(index.Sliding(ctx, 0.3, 5)), []float64{0, 0.3}},
		"expanding evenly":   {testkit.Must(index.Expanding(ctx, 0.1)), []float64{0, 0.1, 0, 0.2, 0, 0.3}},
		"expanding unevenly": {testkit.Must(index.Expanding(ctx, 0.2)), []float64{0, 0.2, 0, 0.3}},
		"expanding once":     {testkit.Must(index.Expanding(ctx, 9)), []float64{0, 0.3}},
		"dyadic": {
			testkit.Must(index.Dyadic(ctx, 3)),
			[]float64{0, 0.3, 0, 0.15, 0.15, 0.3, 0, 0.075, 0.075, 0.15, 0.15, 0.225, 0.225, 0.3},
		},
	} {
		var ends []float64
		for _, w := range test.windows {
			ends = append(ends, w.From, w.To)
			testkit.Near(t, name, w.Signature.Flat(), direct(path, times, w.From, w.To, 3), 1e-13)
			if !slices.Equal(w.Signature.Channels(), path.Channels()) {
				t.Errorf("%s: the channels are %v", name, w.Signature.Channels())
			}
		}
		testkit.Near(t, name, ends, test.ends, 1e-15)
	}
}

func TestDecimalStepsNeitherLoseNorAddAWindow(t *testing.T) {
	line := testpath.Of(1, 0, 1)
	for _, start := range []int{0, -7, 17_000_000_000} {
		for tenths := 1; tenths <= 200; tenths++ {
			index := newIndex(t, line, 1, float64(start)/10, float64(start+tenths)/10)
			_, end := index.Span()
			sliding := testkit.Must(index.Sliding(t.Context(), 0.1, 0.1))
			expanding := testkit.Must(index.Expanding(t.Context(), 0.1))
			for _, windows := range [][]window.Window{sliding, expanding} {
				last := windows[len(windows)-1]
				if len(windows) != tenths || last.To != end {
					t.Fatalf("%d tenths from %d gave %d windows, ending at %v", tenths, start, len(windows), last.To)
				}
			}
		}
	}
}

func TestWindowsDoNotDependOnTheWorkers(t *testing.T) {
	path := testpath.Random(testkit.Rand(4), 2001, 3)
	reports := 0
	one := testkit.Must(window.New(t.Context(), path, 3, window.Options{Workers: 1}))
	count := func(int, int) { reports++ }
	many := testkit.Must(window.New(t.Context(), path, 3, window.Options{Workers: 5, Progress: count}))
	want := testkit.Must(one.Sliding(t.Context(), 1000, 50))
	for i, w := range testkit.Must(many.Sliding(t.Context(), 1000, 50)) {
		testkit.Near(t, "window", w.Signature.Flat(), want[i].Signature.Flat(), 0)
	}
	if reports != 21 {
		t.Errorf("21 windows gave %d reports", reports)
	}
}

func TestAWindowOfAListHasTheBitsOfBetween(t *testing.T) {
	ctx := t.Context()
	for _, shape := range [][3]int{{700, 3, 4}, {400, 2, 9}, {300, 1, 3}, {300, 5, 1}, {270, 2, 13}} {
		path := testpath.Random(testkit.Rand(6), shape[0], shape[1])
		index := newIndex(t, path, shape[2])
		windows := slices.Concat(
			testkit.Must(index.Sliding(ctx, 1, 9.5)), testkit.Must(index.Sliding(ctx, 70.25, 7.75)),
			testkit.Must(index.Sliding(ctx, 255, 5.5)), testkit.Must(index.Expanding(ctx, 21.5)),
			testkit.Must(index.Dyadic(ctx, 4)))
		for _, w := range windows {
			want := testkit.Must(index.Between(w.From, w.To))
			testkit.Near(t, fmt.Sprint(shape, w.From, w.To), w.Signature.Flat(), want.Flat(), 0)
		}
	}
}

func TestAWindowKeepsTheExactZerosOfACorner(t *testing.T) {
	corner := testpath.Of(2, 1e6+0.1, 0.7, 1e6+0.4, 0.7, 1e6+1.3, 0.7, 1e6+1.3, 2.9)
	for _, w := range testkit.Must(newIndex(t, corner, 3).Sliding(t.Context(), 1.7, 0.1)) {
		for _, word := range []sigops.Word{{2, 1}, {1, 2, 1}, {2, 1, 1}, {2, 1, 2}, {2, 2, 1}} {
			value := testkit.Must(w.Signature.Coefficient(word))
			if value != 0 {
				t.Errorf("from %v the word %v has %g", w.From, word, value)
			}
		}
	}
}

func TestPrefixesAreTheSignaturesUpToEachPoint(t *testing.T) {
	for _, shape := range [][3]int{{1, 2, 2}, {9, 1, 3}, {9, 2, 1}, {40, 3, 4}} {
		path := testpath.Random(testkit.Rand(5), shape[0], shape[1])
		reached := 0
		prefixes := testkit.Must(window.Prefixes(t.Context(), path, shape[2], func(done, _ int) { reached = done }))
		if len(prefixes) != path.Len() || reached != path.Len() {
			t.Fatalf("%v gave %d prefixes, and reported %d", path, len(prefixes), reached)
		}
		for i, prefix := range prefixes {
			upToHere := testpath.Of(path.Dim(), path.Flat()[:(i+1)*path.Dim()]...)
			want := testkit.Must(sigops.Signature(upToHere, shape[2]))
			testkit.Near(t, fmt.Sprint(shape, i), prefix.Flat(), want.Flat(), 1e-13)
		}
	}
}

func TestOnePointHasOnlyTheIdentity(t *testing.T) {
	index := newIndex(t, testpath.Of(2, 3, 4), 2, 7)
	windows := append(testkit.Must(index.Expanding(t.Context(), 1)), testkit.Must(index.Dyadic(t.Context(), 2))...)
	if len(windows) != 4 {
		t.Errorf("got %d windows, want 4", len(windows))
	}
	for _, w := range windows {
		testkit.Near(t, "signature", w.Signature.Flat(), make([]float64, 6), 0)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	ctx := t.Context()
	path := testpath.Of(1, 0, 1, 1e200)
	index := newIndex(t, path, 2)
	withTimes := func(times ...float64) error {
		return testkit.Err(window.New(ctx, path, 2, window.Options{Times: times}))
	}
	canceled, cancel := context.WithCancel(ctx)
	cancel()
	for phrase, err := range map[string]error{
		"no points":                     testkit.Err(window.New(ctx, sigops.Path{}, 2, window.Options{})),
		"depth must be at least 1":      testkit.Err(window.Prefixes(ctx, path, 0, nil)),
		"2 times were given for 3":      withTimes(1, 2),
		"must not decrease":             withTimes(1, 3, 2),
		"run from 1 to 1":               withTimes(1, 1, 1),
		"workers":                       testkit.Err(window.New(ctx, path, 2, window.Options{Workers: -1})),
		"from 1 to 0 must run forwards": testkit.Err(index.Between(1, 0)),
		"times from 0 to 2":             testkit.Err(index.Between(1, 2.5)),
		"from NaN":                      testkit.Err(index.Between(math.NaN(), 1)),
		"1 to 2: the signature overf":   testkit.Err(index.Sliding(ctx, 1, 1)),
		"point 2: the signature overf":  testkit.Err(window.Prefixes(ctx, path, 2, nil)),
		"no window of width 3":          testkit.Err(index.Sliding(ctx, 3, 1)),
		"width of the windows":          testkit.Err(index.Sliding(ctx, math.Inf(1), 1)),
		"step of the windows":           testkit.Err(index.Expanding(ctx, 0)),
		"lost in the rounding":          testkit.Err(index.Expanding(ctx, 1e-300)),
		"2e+12 signatures":              testkit.Err(index.Expanding(ctx, 1e-12)),
		"memory limit":                  testkit.Err(index.Dyadic(ctx, 5000)),
		"at least 1 level":              testkit.Err(index.Dyadic(ctx, 0)),
		"index is empty":                testkit.Err((*window.Index)(nil).Between(0, 0)),
		"make one with window.New":      testkit.Err(new(window.Index).Sliding(ctx, 1, 1)),
		"context canceled":              testkit.Err(index.Dyadic(canceled, 1)),
		"canceled":                      testkit.Err(window.Prefixes(canceled, path, 1, nil)),
		"context":                       testkit.Err(window.New(canceled, path, 1, window.Options{})),
	} {
		testkit.Refused(t, err, phrase)
	}
}

func BenchmarkSliding(b *testing.B) {
	index := newIndex(b, testpath.Random(testkit.Rand(1), 10_000, 3), 4)
	for _, width := range []float64{20, 20.5, 500} {
		b.Run(fmt.Sprint("width=", width), func(b *testing.B) {
			for b.Loop() {
				testkit.Must(index.Sliding(b.Context(), width, 1))
			}
		})
	}
}

func BenchmarkBetween(b *testing.B) {
	for _, points := range []int{1000, 1_000_000} {
		index := newIndex(b, testpath.Random(testkit.Rand(1), points, 3), 4)
		b.Run(fmt.Sprintf("points=%d", points), func(b *testing.B) {
			for b.Loop() {
				testkit.Must(index.Between(60.5, float64(points)-30.5))
			}
		})
	}
}
