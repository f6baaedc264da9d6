package plotting

import (
	"fmt"

	"github.com/sigbook/sigbook/internal/overlay"
	"github.com/sigbook/sigbook/internal/prose"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert"
)

// Samples draws the samples of an inversion together, as their data if that was
// restored, and over the original unless that is the zero Path. Those that do not
// match the signature are dashed.
func Samples(samples []invert.Sample, original sigops.Path) (Figure, error) {
	var figure Figure
	curves, against, err := figure.sampleCurves(samples, original)
	if err != nil {
		return Figure{}, err
	}
	figure.Title = samplesTitle(samples)
	return figure.withViews(curves, against), nil
}

func (f *Figure) sampleCurves(samples []invert.Sample, original sigops.Path) ([]curve, parameter, error) {
	pairs, err := overlay.Samples(samples, original)
	if err != nil {
		return nil, 0, err
	}
	var curves []curve
	against := parameterOf(pairs[0])
	for i, pair := range pairs {
		// Colours tell the samples apart, and are left to repeat, as none of them is named.
		style := Style{Color: seriesColours[i%len(seriesColours)], Width: thinLine}
		if samples[i].Verdict == invert.Unmatched {
			style.Dashes = seriesDashes[1]
		}
		both, err := f.pairCurves(pair, f.use(style))
		if err != nil {
			return nil, 0, fmt.Errorf("sample %d: %w", i, err)
		}
		if i > 0 {
			both = both[len(both)-1:] // the original is drawn once
		}
		curves = append(curves, both...)
		if pair.Shown.Path.Len() != pairs[0].Shown.Path.Len() && pair.IsSeries() {
			against = byShare
		}
	}
	return curves, against, nil
}

func samplesTitle(samples []invert.Sample) string {
	matched := 0
	for _, sample := range samples {
		if sample.Verdict == invert.Matched {
			matched++
		}
	}
	return fmt.Sprintf("%s\n%d matched", prose.Count(len(samples), "sample"), matched)
}
