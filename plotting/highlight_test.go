package plotting

import (
	"math"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
)

func TestAHighlightGrowsWithThePartThatItCovers(t *testing.T) {
	for name, path := range map[string]sigops.Path{
		"shape": pathOf(2, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4), "series": pathOf(1, 0, 1, 2, 3, 4),
	} {
		ink := func(from, to float64) float64 {
			figure := testkit.Must(Sketches(SketchOptions{}, Sketch{Path: path, Highlight: [2]float64{from, to}}))
			return float64(pixelsByColour(figure)[highlightColour])
		}
		none, quarter, whole := ink(0, 0), ink(0.5, 1.5), ink(0, 4)
		if none != 0 || !(quarter > 0.2*whole && quarter < 0.35*whole) {
			t.Errorf("%s: none, a quarter and the whole have %v, %v and %v pixels", name, none, quarter, whole)
		}
	}
}

func TestASketchDrawsOnlyTheChannelsThatItLists(t *testing.T) {
	path := pathOf(3, 0, 1, 5, 2, 0, 4, 1, 3, 3)
	ink := inkOf(testkit.Must(Sketches(SketchOptions{}, Sketch{Path: path, Channels: []int{1}})))
	if ink[0] != 0 || ink[1] == 0 || ink[2] != 0 {
		t.Errorf("the channels have %v pixels", ink)
	}
}

func TestASketchRefusesPartsThatItsPathLacks(t *testing.T) {
	path := pathOf(1, 0, 1, 2)
	for phrase, sketch := range map[string]Sketch{
		"from point 1 to 3":   {Path: path, Highlight: [2]float64{1, 3}},
		"from point 2 to 1":   {Path: path, Highlight: [2]float64{2, 1}},
		"from point NaN to 1": {Path: path, Highlight: [2]float64{math.NaN(), 1}},
		"draws channel 1":     {Path: path, Channels: []int{1}},
	} {
		testkit.Refused(t, testkit.Err(Sketches(SketchOptions{}, sketch)), phrase)
	}
}
