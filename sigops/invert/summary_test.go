package invert_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/sigbook/sigbook/datasets"
	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert"
)

func TestTheSummaryFitsEachCase(t *testing.T) {
	arc := datasets.Semicircle(50)
	sig := signatureOf(arc, 6)
	noisy := func(noise float64) invert.Result {
		return inverted(testkit.Must(sigops.FromFlat(2, withRelativeNoise(sig.Flat(), noise, 1))), invert.Options{})
	}
	fixed := inverted(sig, invert.Options{})
	kept, series, drawing := fixed, fixed, fixed
	kept.Uncertainty, kept.Spread = 0, nil
	series.Data = invert.Data{Path: arc}
	drawing.Data = invert.Data{Path: arc, Strokes: []int{0, 20}}
	hurried := inverted(sig, invert.Options{Budget: time.Nanosecond})
	hook := signatureOf(pathThrough(2, 0, 0, 2, 3, 3, 1), 4)
	for want, result := range map[string]invert.Result{
		"Trust this path: the match is exact":                      inverted(hook, invert.Options{}),
		"Trust this path: the signature matches, and fixes":        fixed,
		"Trust this series: ":                                      series,
		"Trust this drawing: ":                                     drawing,
		"Trust the outline of this path: the input is noisy":       noisy(1e-3),
		"Trust the outline of this path: it misses":                inverted(sig, invert.Options{Segments: 9}),
		"Do not trust this path: the input is noisy":               noisy(0.1),
		"Do not trust this path: the input is the signature of no": noisy(0.5),
		"Do not trust this path: the signature does not match":     inverted(sig, invert.Options{Method: invert.Axis}),
		"Do not trust this path: the search was cut short":         hurried,
		"Do not trust this path: the signature matches, but many":  inverted(signatureOf(arc, 2), invert.Options{}),
		"Do not trust this path between the ends":                  inverted(signatureOf(arc, 1), invert.Options{}),
		"Do not trust this path unless the original never moved": inverted(
			testkit.Must(sigops.Identity(2, 3)), invert.Options{}),
		"It is not known how far to trust this path": kept,
		"There is no path":                           {},
	} {
		got := result.Summary()
		if !strings.HasPrefix(got, want) || !strings.HasSuffix(got, ".") || strings.Contains(got, ". ") {
			t.Errorf("got %q, want one sentence that begins %q", got, want)
		}
	}
}

func TestTheSummaryWritesAPlainPercentage(t *testing.T) {
	for uncertainty, want := range map[float64]string{2.34e-6: " 0.00023% ", 0.0449: " 4.5% ", 0.999: " 100% "} {
		result := invert.Result{Path: datasets.Circle(9), Verdict: invert.Matched, Uncertainty: uncertainty}
		if !strings.Contains(result.Summary(), want) {
			t.Errorf("%v gives %q", uncertainty, result.Summary())
		}
	}
}

// Both paths match their signature, but only the deeper one is the spiral.
func ExampleResult_Summary() {
	for _, depth := range []int{4, 8} {
		sig, _ := sigops.Signature(datasets.Spiral(200), depth)
		result, _ := invert.Invert(context.Background(), sig, invert.Options{})
		advice, _, _ := strings.Cut(result.Summary(), ":")
		fmt.Printf("depth %d, %s. %s.\n", depth, result.Verdict, advice)
	}
	// Output:
	// depth 4, matched. Do not trust this path.
	// depth 8, matched. Trust this path.
}
