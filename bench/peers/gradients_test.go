package main

import (
	"errors"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
)

func TestOnlyAPeerInFloat32MayRoundToIt(t *testing.T) {
	w := testkit.Must(newWorkload(shape{2, 9, 2, 3}))
	j := testkit.Must(gradientJobs(t.Context(), nil, w))[0]
	size := len(j.weights) / w.paths
	var right, rounded []float64
	for i, walk := range w.walks {
		right = append(right, flatten(testkit.Must(sigops.Gradient(walk, w.depth, j.weights[i*size:][:size])))...)
	}
	wantOnlyRightValuesPass(t, j, right, 1e-9)

	for _, value := range right {
		rounded = append(rounded, float64(float32(value)))
	}
	if _, err := j.check(setting{}, rounded); !errors.Is(err, errDisagrees) {
		t.Errorf("rounded values in float64 gave %v", err)
	}
	if found, err := j.check(setting{float32: true}, rounded); err != nil || !found.float32 {
		t.Errorf("rounded values in float32 gave %+v and %v", found, err)
	}
	rounded[0] += 1e-3
	if _, err := j.check(setting{float32: true}, rounded); !errors.Is(err, errDisagrees) {
		t.Errorf("wrong values in float32 gave %v", err)
	}
}

func TestADifferenceInFloat32IsGivenApart(t *testing.T) {
	r := row{label: "1, 2, 3, 4", ours: timing{{0.002}, {0.001}}, peers: []entry{
		{timing: timing{{0.006}, {0.004}}, agreement: agreement{difference: 2e-15}},
		{timing: timing{{0.05}, {0.05}}, agreement: agreement{difference: 3e-7, float32: true}},
		{},
	}}
	c := comparison{peers: knownPeers()}
	wantText(t, c.text(tableOf(gradientWork), r),
		"| sigbook | pySigLib 4.1.0 | iisignature 0.24 | Fastest peer ÷ sigbook | Values differ |",
		"| 1, 2, 3, 4 | 2 | 1.00 | 4.00 | 50.0 | **4.00** | by 2e-15, and by 3e-07 in float32 |",
		"iisignature works in float32")
}
