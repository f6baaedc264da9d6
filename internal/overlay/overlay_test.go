package overlay

import (
	"math"
	"slices"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/invert"
)

func prices(values ...float64) sigops.Path { return testkit.Must(sigops.PathFromFlat(1, values)) }

func timed(values ...float64) sigops.Path {
	return testkit.Must(testkit.Must(sigops.PathFromFlat(2, values)).WithChannels("price", "t"))
}

func restored(data sigops.Path, steps ...augment.Step) invert.Result {
	return invert.Result{Path: testkit.Must(augment.Apply(data, steps...)), Data: invert.Data{Path: data}}
}

func TestTheOriginalChoosesBetweenDataAndPath(t *testing.T) {
	data := prices(1, 3, 2)
	staggered, based := restored(data, augment.LeadLag()), restored(data, augment.Basepoint())
	for name, c := range map[string]struct {
		result   invert.Result
		original sigops.Path
		points   int
	}{
		"no original":            {staggered, sigops.Path{}, 3},
		"the data":               {staggered, data, 3},
		"the augmented path":     {staggered, staggered.Path, 5},
		"augmented elsewhere":    {staggered, testkit.Must(staggered.Path.WithSteps()), 5},
		"data of equal width":    {based, data, 3},
		"a path of equal width":  {based, based.Path, 4},
		"nothing to be restored": {invert.Result{Path: based.Path}, data, 4},
	} {
		pair := testkit.Must(New(c.result, c.original))
		if pair.Shown.Path.Len() != c.points || pair.Restored != (c.points == data.Len()) {
			t.Errorf("%s: got %v, want %d points", name, pair.Shown.Path, c.points)
		}
	}
	_, err := New(staggered, testkit.Must(sigops.PathFromFlat(3, []float64{1, 2, 3})))
	testkit.Refused(t, err, "original has 3", "restored data has 1")
}

func TestAPenLiftedOriginalGivesItsStrokes(t *testing.T) {
	data := prices(1, 3, 2, 5, 4)
	result := restored(data, augment.PenLift(2, 3))
	pair := testkit.Must(New(result, result.Path))
	testkit.Near(t, "points", pair.Original.Flat(), data.Flat(), 0)
	if !slices.Equal(pair.OriginalStrokes, []int{0, 2, 3}) {
		t.Errorf("got the strokes %v", pair.OriginalStrokes)
	}
}

func TestASeriesIsComparedAtEachTime(t *testing.T) {
	for name, c := range map[string]struct {
		original, data sigops.Path
		want           float64
	}{
		"moved":            {prices(5, 7, 6), prices(0, 2, 1), 0},
		"a late rise":      {prices(0, 2, 2), prices(0, 0, 2), 1},
		"another grid":     {prices(0, 4, 0), prices(0, 3, 3, 0), 0.25},
		"uneven times":     {prices(0, 4, 0), timed(0, 0, 4, 0.25, 0, 1), 0.5},
		"the same jump":    {timed(0, 0, 1, 5, 3, 5, 0, 9), timed(0, 0, 1, 5, 3, 5, 0, 9), 0},
		"a single point":   {prices(0, 2), prices(0), 1},
		"both stand still": {prices(1, 1), prices(0), 0},
	} {
		got := testkit.Must(New(restored(c.data, augment.LeadLag()), c.original)).Distance()
		testkit.Near(t, name, []float64{got}, []float64{c.want}, 1e-12)
	}
	if !math.IsNaN(testkit.Must(New(restored(prices(0, 1)), prices(2, 2))).Distance()) {
		t.Error("an original that never moves gives a distance")
	}
}

func TestAStageIsComparedOnlyThroughItsData(t *testing.T) {
	result := restored(timed(0, 0, 2, 0.5, 1, 1), augment.LeadLag())
	pair := testkit.Must(New(result, prices(0, 2, 1)))
	free := testkit.Must(pair.Stage(invert.Stage{Path: result.Path}))
	onAGrid := testkit.Must(pair.Stage(invert.Stage{Path: result.Path, Data: invert.Data{Path: prices(0, 1, 1)}}))
	if !math.IsNaN(free.Distance()) || free.Shown.Path.Dim() != 4 || onAGrid.Distance() != 0.5 {
		t.Errorf("got the distances %v and %v, want NaN and 0.5", free.Distance(), onAGrid.Distance())
	}
}

func TestPartsThatDoNotFitAreRefused(t *testing.T) {
	line := prices(0, 1)
	testkit.Refused(t, Check(invert.Data{Path: line, Spread: []float64{1}}), "1 values for 2 points")
	testkit.Refused(t, Check(invert.Data{Path: line, Spread: []float64{1, math.NaN()}}), "point 1 is NaN")
	testkit.Refused(t, Check(invert.Data{Path: line, Strokes: []int{2}}), "outside its path")
	testkit.Refused(t, testkit.Err(Samples(nil, line)), "Samples option")
	testkit.Refused(t, testkit.Err(Samples([]invert.Sample{{Path: line}, {}}, line)), "sample 1", "no path")
}
