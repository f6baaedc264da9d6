package invert

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
)

// A path matches if its residual is at most loosestMatch, and in the balanced
// channels at most tightestMatch or noiseMargin times the input's noise.
const (
	tightestMatch = 1e-5
	loosestMatch  = 1e-4
	noiseMargin   = 20
)

// residuals compares a path with a signature, level by level.
func residuals(sig sigops.Tensor, path sigops.Path) ([]float64, error) {
	candidate, err := sigops.Signature(path, sig.Depth())
	if err != nil {
		return nil, fmt.Errorf("the reconstruction: %w", err)
	}
	return sigops.ResidualByLevel(sig, candidate)
}

// balancedResidual is the residual in the balanced channels, where a small
// channel counts as much as a large one.
func (t *target) balancedResidual(path sigops.Path) (float64, error) {
	if t.motionless {
		return 0, nil
	}
	image, err := path.Transform(t.balanced.Into)
	if err != nil {
		return 0, err
	}
	byLevel, err := residuals(t.balanced.Tensor, image)
	return floats.Norm(byLevel, 2), err
}

// judge fills in the residuals, the shuffle defect and the verdict of
// result.Path against the target.
func (t *target) judge(result *Result) (err error) {
	if result.ResidualByLevel, err = residuals(t.sig, result.Path); err != nil {
		return err
	}
	result.Residual = floats.Norm(result.ResidualByLevel, 2)
	if math.IsNaN(result.Residual) || math.IsInf(result.Residual, 0) {
		return fmt.Errorf("the reconstruction is so far from the signature that its residual is %v", result.Residual)
	}
	result.Verdict = Unmatched
	if result.Residual <= loosestMatch && t.matchesBalanced(result.Path) {
		result.Verdict = Matched
	} else if result.Residual <= tightestMatch {
		result.Warnings = append(result.Warnings,
			"the residual is small, but the signature differs in the path's narrowest direction")
	}
	result.ShuffleDefect = t.defect
	return nil
}

func (t *target) matchesBalanced(path sigops.Path) bool {
	residual, err := t.balancedResidual(path)
	return err == nil && residual <= max(noiseMargin*min(t.noise, loosestMatch), tightestMatch)
}
