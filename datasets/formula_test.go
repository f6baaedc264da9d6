package datasets

import (
	"math"
	"slices"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
)

func TestCurveSamplesItsFormulas(t *testing.T) {
	circle := testkit.Must(Curve(0, 2*math.Pi, 50, math.Cos, math.Sin))
	testkit.Near(t, "circle", circle.Flat(), Circle(50).Flat(), 1e-14)
	if !slices.Equal(circle.Channels(), []string{"x", "y"}) {
		t.Errorf("the channels are %q", circle.Channels())
	}
	backwards := testkit.Must(Curve(4, 0, 2, math.Sqrt, math.Abs, math.Abs, math.Abs))
	testkit.Near(t, "backwards", backwards.Flat(), []float64{2, 4, 4, 4, 0, 0, 0, 0}, 0)
}

func TestCurveEndsExactlyAtItsEnd(t *testing.T) {
	const from, to = -0.1, 0.3 // from + (to - from) is past to
	root := testkit.Must(Curve(from, to, 7, func(t float64) float64 { return math.Sqrt(to - t) }))
	if root.At(6, 0) != 0 {
		t.Errorf("the last value is %v", root.At(6, 0))
	}
}

func TestCurveRefusesWhatIsNoPath(t *testing.T) {
	for phrase, err := range map[string]error{
		"function 2 of 2 gives -Inf at t = 0":   testkit.Err(Curve(0, 1, 5, math.Sin, math.Log)),
		"function 1 of 1 gives NaN at t = 1.5":  testkit.Err(Curve(0, 2, 5, math.Asin)),
		"not 1; the arguments are from, to, po": testkit.Err(Curve(200, 0, 1, math.Sin)),
		"from 0 to +Inf":                        testkit.Err(Curve(0, math.Inf(1), 5, math.Sin)),
		"got none":                              testkit.Err(Curve(0, 1, 5)),
		"function 2 of 2 is nil":                testkit.Err(Curve(0, 1, 5, math.Sin, nil)),
		"memory limit":                          testkit.Err(Curve(0, 1, math.MaxInt, math.Sin)),
	} {
		testkit.Refused(t, err, phrase)
	}
}
