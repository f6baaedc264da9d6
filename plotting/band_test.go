package plotting

import (
	"bytes"
	"image/color"
	"image/png"
	"math"
	"slices"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/invert"
)

// shaded counts the pixels of the band's colour in each third of the figure, from the left.
func shaded(figure Figure) (thirds [3]int) {
	for _, style := range figure.Styles {
		style.Name = "" // the legend has the colour too
	}
	picture := testkit.Must(png.Decode(bytes.NewReader(testkit.Must(figure.Encode("png")))))
	size := picture.Bounds().Size()
	for x := range size.X {
		for y := range size.Y {
			if color.NRGBAModel.Convert(picture.At(x, y)) == bandStyle.Color {
				thirds[3*x/size.X]++
			}
		}
	}
	return thirds
}

// fewPixels is more than the smoothed edges of lines give in the band's colour.
const fewPixels = 300

func TestTheBandLiesWhereTheSpreadIs(t *testing.T) {
	line := pathOf(2, 0, 0, 1, 1, 2, 0, 3, 1, 4, 0, 5, 1)
	series := pathOf(1, 0, 1, 0, 1, 0, 1)
	spread := []float64{0, 0, 0, 0, 0.3, 0.3}
	for name, result := range map[string]invert.Result{
		"curve":    {Path: line, Spread: spread},
		"timed":    {Path: testkit.Must(augment.Apply(series, augment.Time())), Spread: spread},
		"restored": {Path: line, Data: invert.Data{Path: series, Spread: spread}},
	} {
		thirds := shaded(testkit.Must(Reconstruction(result, sigops.Path{})))
		if thirds[0] > fewPixels || thirds[2] < 10*fewPixels {
			t.Errorf("%s: the band covers %v pixels, want them on the right", name, thirds)
		}
	}
}

func TestNoBandJoinsStrokes(t *testing.T) {
	apart := pathOf(2, 0, 0, 0, 4, 10, 0, 10, 4)
	data := invert.Data{Path: apart, Strokes: []int{0, 2}, Spread: slices.Repeat([]float64{0.5}, 4)}
	thirds := shaded(testkit.Must(Reconstruction(invert.Result{Path: apart, Data: data}, sigops.Path{})))
	if thirds[1] > fewPixels || min(thirds[0], thirds[2]) < 10*fewPixels {
		t.Errorf("the band covers %v pixels, want none in the middle", thirds)
	}
}

func TestAVastSpreadDoesNotShrinkThePathAndATinyOneIsLeftOut(t *testing.T) {
	for dim := 1; dim <= 4; dim++ {
		path := pathOf(dim, testkit.Walk(testkit.Rand(3), 5, dim)...)
		exact := testkit.Must(Reconstruction(invert.Result{Path: path, Spread: make([]float64, 5)}, path))
		vast := invert.Result{Path: path, Spread: slices.Repeat([]float64{math.Inf(1)}, 5)}
		open := testkit.Must(Reconstruction(vast, path))
		says(t, open, bandStyle.Name)
		if slices.Contains(texts(t, exact), bandStyle.Name) {
			t.Errorf("an exact path in %d channels has a band", dim)
		}
		height := open.Panels[0].Y.Max - open.Panels[0].Y.Min
		if height > 3*max(path.Diagonal(), 1) {
			t.Errorf("a path of size %v in %d channels is drawn on a range of %v", path.Diagonal(), dim, height)
		}
	}
}

func TestStagesShowTheirDataAndTheSamples(t *testing.T) {
	prices := testkit.Must(pathOf(1, 0, 4, 2).WithChannels("price"))
	path := testkit.Must(augment.Apply(prices, augment.LeadLag()))
	near := invert.Data{Path: testkit.Must(pathOf(1, 0, 3, 2).WithChannels("price"))}
	result := invert.Result{
		Path: path, Data: near, Verdict: invert.Matched, Uncertainty: 0.5,
		Stages: []invert.Stage{
			{Name: "free", Path: path, Chosen: true},
			{Name: "start", Path: path, Data: invert.Data{Path: pathOf(1, 0, 1, 2)}, Chosen: true},
			{Name: "fit", Path: path, Data: near, Chosen: true},
		},
		Samples: []invert.Sample{
			{Path: path, Data: near, Verdict: invert.Matched},
			{Path: path, Data: invert.Data{Path: pathOf(1, 0, 2)}, Verdict: invert.Unmatched},
		},
	}
	figure := testkit.Must(Stages(result, prices))
	const want = "figure: Inversion by ; 1. free, residual 0; 2. start, error 0.75, residual 0; " +
		"result: matched, doubtful, error 0.25, uncertainty 0.5; 2 samples, 1 matched"
	if figure.String() != want {
		t.Errorf("got %q, want %q", figure, want)
	}
	says(t, figure, "price_lag", "augmented path", "point", "share of the series")
	says(t, testkit.Must(Samples(result.Samples, prices)), "2 samples", "original")
	says(t, testkit.Must(Results([]invert.Result{{}, result}, []sigops.Path{prices, prices})), "restored", "error 0.25")
	testkit.Refused(t, testkit.Err(Samples(nil, prices)), "no samples")
}
