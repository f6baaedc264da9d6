package sigops_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/augment"
	"github.com/sigbook/sigbook/sigops/internal/testpath"
	"github.com/sigbook/sigbook/sigops/lie"
)

func TestStepsAreRememberedWhileTheyStillHold(t *testing.T) {
	path := testkit.Must(augment.Apply(testpath.Of(1, 3, 5, 4), augment.Time(), augment.LeadLag()))
	sig := testkit.Must(sigops.Signature(path, 3))
	batch := testkit.Must(sigops.Signatures(context.Background(), []sigops.Path{path}, 3, sigops.BatchOptions{}))
	log := testkit.Must(lie.FromPath(path, 3, lie.Hall))
	bare := testkit.Must(sig.WithSteps())
	const kept, lost = "time,lead-lag", ""
	for name, test := range map[string]struct {
		got  []string
		want string
	}{
		"scaled path":      {testkit.Must(path.Scale(2)).Steps(), kept},
		"batch":            {batch[0].Steps(), kept},
		"truncated":        {testkit.Must(sig.Truncate(2)).Steps(), kept},
		"scaled signature": {testkit.Must(sig.Scale(2)).Steps(), kept},
		"mean":             {testkit.Must(sigops.Mean([]sigops.Tensor{sig, sig})).Steps(), kept},
		"other basis":      {testkit.Must(log.In(lie.Words)).Steps(), kept},
		"scaled log":       {testkit.Must(log.Scale(2)).Steps(), kept},
		"truncated log":    {testkit.Must(log.Truncate(2)).Steps(), kept},
		"from the log":     {testkit.Must(log.Signature()).Steps(), kept},
		"new values":       {testkit.Must(sig.WithFlat(make([]float64, len(sig.Flat())))).Steps(), kept},
		"new log values":   {testkit.Must(log.WithFlat(make([]float64, len(log.Flat())))).Steps(), kept},
		"log and exp":      {testkit.Must(testkit.Must(sig.Log()).Exp()).Steps(), kept},
		"inverse":          {testkit.Must(sig.Inverse()).Steps(), lost},
		"reversed":         {path.Reverse().Steps(), lost},
		"sliced":           {testkit.Must(path.Slice(1, 3)).Steps(), lost},
		"joined":           {testkit.Must(path.Concat(path)).Steps(), lost},
		"product":          {testkit.Must(sig.Mul(sig)).Steps(), lost},
		"mixed mean":       {testkit.Must(sigops.Mean([]sigops.Tensor{sig, bare, sig})).Steps(), lost},
	} {
		got := strings.Join(test.got, ",")
		if got != test.want {
			t.Errorf("%s: the steps are %q, want %q", name, got, test.want)
		}
	}
}

func TestWithFlatChangesOnlyTheValues(t *testing.T) {
	path := testkit.Must(testpath.Of(2, 0, 0, 1, 2).WithChannels("a", "b"))
	sig := testkit.Must(sigops.Signature(path, 1))
	log := testkit.Must(lie.FromPath(path, 1, lie.Hall))
	values := []float64{3, 4}
	newSig, newLog := testkit.Must(sig.WithFlat(values)), testkit.Must(log.WithFlat(values))
	values[0] = math.NaN()
	testkit.Near(t, "values", slices.Concat(newSig.Level(0), newSig.Flat(), newLog.Flat(), sig.Flat(), log.Flat()),
		[]float64{1, 3, 4, 3, 4, 1, 2, 1, 2}, 0)
	if newSig.String() != sig.String() || newLog.String() != log.String() {
		t.Errorf("got a %v and a %v", newSig, newLog)
	}
	testkit.Refused(t, testkit.Err(sig.WithFlat(values)), "NaN")
	testkit.Refused(t, testkit.Err(log.WithFlat(values)), "NaN")
	testkit.Refused(t, testkit.Err(sig.WithFlat(nil)), "0 values", "which has 2")
	testkit.Refused(t, testkit.Err(log.WithFlat(nil)), "has 2 values")
	testkit.Refused(t, testkit.Err(sigops.Tensor{}.WithFlat(nil)), "empty")
	testkit.Refused(t, testkit.Err(lie.LogSignature{}.WithFlat(nil)), "empty")
}

func TestStepsMustSuitTheChannels(t *testing.T) {
	_, err := testpath.Of(3, 1, 2, 3).WithSteps("lead-lag")
	testkit.Refused(t, err, "no data has 3 channels after lead-lag")
}
