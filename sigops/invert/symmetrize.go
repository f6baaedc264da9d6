package invert

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/leading"
	"github.com/sigbook/sigbook/sigops/symmetrize"
)

// FromSource runs the procedure of Lyons and Xu on a source of symmetrized sums,
// which is all that it sees. Of the options it uses Start, Progress and
// Symmetrize.
//
// The result has k straight pieces, so unless the path has too, it comes near
// the signature without matching it. Its residuals are for the first few levels.
func FromSource(ctx context.Context, source symmetrize.Source, options Options) (Result, error) {
	if source == nil {
		return Result{}, errors.New("there is no source: make one with symmetrize.FromPath or symmetrize.FromTensor")
	}
	shape := source.Shape()
	rules := options.Symmetrize
	if err := rules.check(); err != nil {
		return Result{}, err
	}
	otherPieces := rules.Pieces != 0 && rules.Pieces != shape.Pieces
	otherBlock := rules.Block != 0 && rules.Block != shape.Block
	if otherPieces || otherBlock {
		return Result{}, fmt.Errorf("the source has %v, which the options cannot change", shape)
	}
	origin, err := sigops.PathFromFlat(shape.Dim, make([]float64, shape.Dim))
	if err != nil {
		return Result{}, err
	}
	// Refuse a bad start before the long work.
	if _, err := origin.StartAt(options.Start...); err != nil {
		return Result{}, err
	}

	steps, warnings, err := symmetrizeSource(ctx, source, rules, options.Progress)
	if err != nil {
		return Result{}, err
	}
	result := stopped(ClosedForm)
	result.Method = Symmetrize
	result.Symmetrization = steps
	result.Warnings = append(warnings, options.ignoredBySource()...)
	result.Path, err = steps.Path.StartAt(options.Start...)
	if err != nil {
		return Result{}, err
	}
	sig, err := judgedSignature(source, steps.Path.Diagonal())
	if err != nil {
		return Result{}, err
	}
	t, err := newTarget(sig, 0)
	if err != nil {
		return Result{}, err
	}
	if err := t.judge(&result); err != nil {
		return Result{}, err
	}
	switch {
	case t.isDefective() && t.motionless:
		result.Warnings = append(result.Warnings, fmt.Sprintf(
			"the first %d levels of the signature, by which the result is judged, are only rounding errors: "+
				"the path may retrace itself, or be very symmetric", sig.Depth()))
	case t.isDefective():
		result.Warnings = append(result.Warnings, t.defectWarning(""))
	}
	t.estimateSourceUncertainty(&result)
	result.Stages = []Stage{
		{Name: "symmetrize, " + shape.String(), Path: result.Path, Residual: result.Residual, Chosen: true},
	}
	return result, nil
}

// judgedSignature returns the levels by which a result of that size is judged. A very symmetric
// curve has only rounding in the usual ones, and is judged as far as its first real level.
func judgedSignature(source symmetrize.Source, size float64) (sigops.Tensor, error) {
	depth := judgedDepth(source.Shape().Dim)
	if size > 0 && source.Shape().Dim == 2 {
		term, err := leading.Term(source.Signature, size)
		if err == nil {
			depth = max(depth, len(term.Word))
		}
	}
	return source.Signature(depth)
}

// judgedDepth is the depth at which a symmetrization is compared with the signature.
func judgedDepth(dim int) int {
	const (
		shallowest = 2    // the first level that sees more than the end point
		deepest    = 6    // enough to tell paths of a few pieces apart
		mostWords  = 5000 // in the last level, which keeps the comparison cheap
	)
	depth := int(math.Log(mostWords) / math.Log(float64(max(dim, 2))))
	return min(max(depth, shallowest), deepest)
}

// symmetrizeTensor runs the procedure on a stored signature, for each k and n
// that the options and the depth allow, and keeps the least residual. Only the
// first levels count, since a few pieces miss the deep ones whatever their shape.
func symmetrizeTensor(
	ctx context.Context, sig sigops.Tensor, rules SymmetrizeOptions,
) (best *Symmetrization, warnings []string, err error) {
	// More pieces are taken only if they lower the residual by more than rounding.
	const leastGain = 1e-9
	if err := rules.check(); err != nil {
		return nil, nil, err
	}
	shallow, err := sig.Truncate(min(sig.Depth(), judgedDepth(sig.Dim())))
	if err != nil {
		return nil, nil, err
	}
	least := math.Inf(1)
	for _, shape := range shapesToTry(sig, rules) {
		source, err := symmetrize.FromTensor(sig, shape.Pieces, shape.Block)
		if err != nil {
			return nil, nil, err
		}
		steps, doubts, err := symmetrizeSource(ctx, source, rules, nil)
		if err != nil {
			return nil, nil, err
		}
		residual := math.Inf(1) // for a path whose signature overflows
		candidate, err := sigops.Signature(steps.Path, shallow.Depth())
		if err == nil {
			residual, err = sigops.Residual(shallow, candidate)
			if err != nil {
				return nil, nil, err
			}
		}
		if best == nil || residual < least-leastGain {
			best = steps
			warnings = doubts
			least = residual
		}
	}
	return best, warnings, nil
}

// shapesToTry lists each k that fits, with the largest n that does. If none
// fits it lists the smallest, whose error gives the depth needed.
func shapesToTry(sig sigops.Tensor, rules SymmetrizeOptions) []symmetrize.Shape {
	var shapes []symmetrize.Shape
	for pieces := max(rules.Pieces, 1); ; pieces++ {
		shape := symmetrize.Shape{Dim: sig.Dim(), Pieces: pieces, Block: rules.Block}
		switch {
		case shape.Block != 0: // the options give it
		case sig.Dim() == 1:
			shape.Block = 1 // the one letter is all that a block can hold
		default:
			shape.Block = max((sig.Depth()/pieces-1)/2, 1)
		}
		if len(shapes) > 0 && shape.Level() > sig.Depth() {
			return shapes
		}
		shapes = append(shapes, shape)
		// A block past the depth fits no k, and its Level could overflow.
		onlyChoice := rules.Pieces != 0 || sig.Dim() == 1 || shape.Block > sig.Depth()
		if onlyChoice {
			return shapes
		}
	}
}
