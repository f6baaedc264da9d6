package main

import (
	"slices"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops"
)

func TestLeadLagPathsHaveTheLaggingChannelFirst(t *testing.T) {
	walk := testkit.Must(sigops.PathFromFlat(1, []float64{0, 1, 3}))
	lagAndLead := testkit.Must(sigops.PathFromFlat(2, []float64{0, 0, 0, 1, 1, 1, 1, 3, 3, 3}))
	w := workload{shape{1, 3, 1, 3}, []sigops.Path{walk}}
	j := testkit.Must(leadLagJobs(t.Context(), nil, w))[0]
	wantOnlyRightValuesPass(t, j, flatSignatures([]sigops.Path{lagAndLead}, w.depth), 1e-9)
}

func TestWindowsComeWalkByWalk(t *testing.T) {
	w := testkit.Must(newWorkload(shape{2, 225, 2, 2}))
	jobs := testkit.Must(windowJobs(t.Context(), nil, w))
	if len(jobs) != len(slidings) {
		t.Fatalf("got %d jobs", len(jobs))
	}
	for _, j := range jobs {
		var windows []sigops.Path
		for _, walk := range w.walks {
			for start := 0; start+j.sliding.Width < w.points; start += j.sliding.Stride {
				points := walk.Flat()[start*w.dim:][:(j.sliding.Width+1)*w.dim]
				windows = append(windows, testkit.Must(sigops.PathFromFlat(w.dim, points)))
			}
		}
		wantOnlyRightValuesPass(t, j, flatSignatures(windows, w.depth), 1e-9)
	}
}

func TestEveryShapeHasAWindowThatFits(t *testing.T) {
	for steps, want := range map[int][]sliding{1: {{1, 1}}, 19: {{10, 1}}, 20: {{20, 1}}, 200: {{20, 1}, {200, 10}}} {
		got := slidingsWithin(steps)
		if !slices.Equal(got, want) {
			t.Errorf("%d steps gave %v, want %v", steps, got, want)
		}
	}
}

func TestTheWindowTableNamesTheFastestWay(t *testing.T) {
	w := testkit.Must(newWorkload(shape{1, 22, 2, 2}))
	right := slices.Concat(levels(testkit.Must(w.windows(t.Context(), slidings[0])))...)
	c := fakeComparison(t, func(s setting) (float64, []float64, error) {
		if s.Method == "products of blocks" {
			return 0.001, right, nil
		}
		return 0.002, right, nil
	})
	windows := tableOf(windowWork)
	rows := testkit.Must(c.compare(t.Context(), windows, []shape{w.shape}))
	wantText(t, c.text(windows, rows...), "| 1, 22, 2, 2; 20, 1 | 2 |", "| 1.00 | **", "| products of blocks |")
}
