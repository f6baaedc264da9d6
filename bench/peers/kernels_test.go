package main

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/sigbook/sigbook/internal/testkit"
	"github.com/sigbook/sigbook/sigops/sigkernel"
)

var smallKernel = shape{3, 6, 2, 0}

// fakeSolver answers with the Gram matrix of smallKernel, its first entry off by
// bias and by 0.2^(2·order). It is quickest in batches of 32, with serial PyTorch.
func fakeSolver(t *testing.T, bias float64) *comparison {
	w := testkit.Must(testkit.Must(newWorkload(smallKernel)).scaled(1 / math.Sqrt(float64(smallKernel.dim))))
	gram := testkit.Must(sigkernel.Gram(t.Context(), w.walks, sigkernel.Options{}))
	return fakeComparison(t, func(s setting) (float64, []float64, error) {
		if s.Method != "polynomial" {
			return 0, nil, errTooSlow
		}
		values := flatten(gram)
		values[0] *= 1 + bias + math.Pow(0.2, 2*float64(s.Order))
		if s.Batch == 32 && s.SerialTorch {
			return 0.001 * float64(s.Order), values, nil
		}
		return 0.002 * float64(s.Order), values, nil
	})
}

func TestEachPrecisionGetsItsCheapestSetting(t *testing.T) {
	c := fakeSolver(t, 0)
	kernels := tableOf(kernelWork)
	rows := testkit.Must(c.compare(t.Context(), kernels, []shape{smallKernel}))
	if err := c.failures(kernels, rows); err != nil {
		t.Error(err)
	}
	wantText(t, c.text(kernels, rows[0]), "| 3, 6, 2; 1e-14 | 1 |", "| 11.0 | **", "| default | 0.0e+00 |",
		"| polynomial, order 11, batch 32 |", "| polynomial, order 11, batch 32, serial PyTorch |")
	wantText(t, c.text(kernels, rows[1]), "| 3, 6, 2; 1e-09 | 1 |", "| 7.00 | **", "| tolerance 1e-09 |",
		"| polynomial, order 7, batch 32 | 1.6e-10 |")
}

func TestWeFailOnlyThePrecisionThatWeMiss(t *testing.T) {
	c := fakeSolver(t, 1e-12)
	kernels := tableOf(kernelWork)
	rows := testkit.Must(c.compare(t.Context(), kernels, []shape{smallKernel}))
	wantText(t, c.text(kernels, rows[0]), "| sigbook failed its check | default | 1.0e-12 |")
	testkit.Refused(t, c.failures(kernels, rows[:1]), "(3, 6, 2; 1e-14), sigbook:", "by 1e-12, and 1e-14 is allowed")
	if err := c.failures(kernels, rows[1:]); err != nil {
		t.Error(err)
	}
}

func TestWrongKernelsDisagree(t *testing.T) {
	reference := []float64{1000, 0.001}
	j := kernelJob(t.Context(), workload{}, sigkernel.Options{}, reference, 1e-9)
	wantOnlyRightValuesPass(t, j, []float64{1000 + 5e-7, 0.001 + 5e-10}, 1e-9)
}

func TestMethodsAreRaisedOnlyWhileTheyCanWin(t *testing.T) {
	crash := errors.New("it crashed")
	// An order takes as many seconds as its number.
	for name, test := range map[string]struct {
		enough  [2]int // the lowest order of each method that passes
		miss    error  // of the second method's lower orders
		chosen  []int
		highest int // that the second method is tried at
		err     error
	}{
		"both pass":          {[2]int{2, 3}, errDisagrees, []int{2, 3}, 3, nil},
		"the second is slow": {[2]int{2, 9}, errDisagrees, []int{2}, 6, nil},
		"only the second":    {[2]int{10, 9}, errDisagrees, []int{9}, 9, nil},
		"neither passes":     {[2]int{10, 10}, errTooSlow, nil, 1, errDisagrees},
		"the second crashes": {[2]int{2, 3}, crash, nil, 1, crash},
	} {
		methods := []setting{{Method: "a", Order: 1, highestOrder: 9}, {Method: "b", Order: 1, highestOrder: 9}}
		highest := 0
		settings, err := chooseKernelSettings(methods, func(s setting) (float64, error) {
			enough, miss := test.enough[0], errDisagrees
			if s.Method == "b" {
				enough, miss = test.enough[1], test.miss
				highest = s.Order
			}
			if s.Order < enough {
				return float64(s.Order), miss
			}
			return float64(s.Order), nil
		})
		var chosen []int
		for _, s := range settings {
			chosen = append(chosen, s.Order)
		}
		if !slices.Equal(slices.Compact(chosen), test.chosen) || highest != test.highest || !errors.Is(err, test.err) {
			t.Errorf("%s: chose %v, tried up to %d, and gave %v", name, chosen, highest, err)
		}
	}
}
