package learn

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/stat"

	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

// A Curve is a receiver operating characteristic: what is flagged as the threshold on a score falls.
type Curve struct {
	// FalsePositives and TruePositives are the shares of the negative and the positive cases
	// that reach each threshold. Both run from 0 to 1.
	FalsePositives, TruePositives []float64
	// AUC is the area under the curve. It is the chance that a positive case
	// scores above a negative one, with a tie counted as half.
	AUC float64
}

// ROC returns the curve of some scores, which are to be high for the positive cases.
func ROC(scores []float64, positive []bool) (Curve, error) {
	if len(scores) != len(positive) {
		return Curve{}, fmt.Errorf("there are %d scores, but %d cases", len(scores), len(positive))
	}
	if !slices.Contains(positive, true) || !slices.Contains(positive, false) {
		return Curve{}, errors.New("an ROC curve needs both positive and negative cases")
	}
	bad := algebra.FirstNonFinite(scores)
	if bad >= 0 {
		return Curve{}, fmt.Errorf("score %d is %v", bad, scores[bad])
	}
	scores, positive = slices.Clone(scores), slices.Clone(positive)
	stat.SortWeightedLabeled(scores, positive, nil)
	var curve Curve
	curve.TruePositives, curve.FalsePositives, _ = stat.ROC(nil, scores, positive, nil)
	curve.AUC = integrate.Trapezoidal(curve.FalsePositives, curve.TruePositives)
	return curve, nil
}
