// Package balance finds, from a signature alone, the linear change of channels
// under which its path is about equally wide in every direction and of about
// unit length. The signature commutes with linear maps, so a path fitted in the
// balanced channels maps back, and the fit does not depend on the units.
package balance

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/shuffle"
)

const (
	// constantWidth is the width, against the whole path's, under which a channel
	// is taken for the rounding errors of a constant.
	constantWidth = 1e-14
	// flatWidth is the same for a direction that is not a channel, which the
	// eigenvalues resolve only to the square root of the rounding error.
	flatWidth = 2e-7
	// Stretching may raise the input's errors to tolerableNoise. They are taken to
	// be at least rounding.
	tolerableNoise = 1e-5
	rounding       = 1e-16
	// Scaling is undone if it leaves a defect over swampedDefect, where a tensor
	// holds more noise than path, and has multiplied the defect by over noiseGrowth.
	swampedDefect = 1.0
	noiseGrowth   = 3
	// heldMatrices is about how many matrices of channels by channels are alive at once.
	heldMatrices = 10
)

// A Signature is a signature in balanced channels, with the maps to and from them.
type Signature struct {
	// Tensor has a LengthEstimate of 1.
	sigops.Tensor
	// Into maps the original channels to the balanced ones, and Back returns them.
	// Directions in which the path does not move are left out.
	Into, Back *mat.Dense
}

// New balances a signature, which must not be the identity. It allows for errors
// of the given size, or for the shuffle defect if that is larger.
func New(sig sigops.Tensor, noise float64) (Signature, error) {
	scaled, err := scaleChannels(sig)
	if err != nil {
		return Signature{}, err
	}
	return scaled.mixChannels(noise)
}

// scaleChannels gives each channel its own scale, and leaves out those that are constant.
func scaleChannels(sig sigops.Tensor) (Signature, error) {
	dim := sig.Dim()
	if sig.Depth() == 1 {
		return alongIncrement(sig)
	}
	if err := limit.Check(heldMatrices*float64(dim)*float64(dim), "a change of %d channels", dim); err != nil {
		return Signature{}, err
	}
	unit, err := Signature{sig, identity(dim), identity(dim)}.then(identity(dim), identity(dim))
	if err != nil {
		return Signature{}, err
	}
	moving := movingChannels(unit.firstLevels())
	if unit, err = unit.then(moving, moving.T()); err != nil {
		return Signature{}, err
	}
	scaled, err := unit.equalize(byChannel, math.Inf(1))
	if err != nil {
		return Signature{}, err
	}
	// A small channel that is mostly noise must stay small.
	defect := scaled.defect()
	if defect > swampedDefect && unit.defect() < defect/noiseGrowth {
		return unit, nil
	}
	return scaled, nil
}

// alongIncrement balances a signature of depth 1, in one channel along its increment.
func alongIncrement(sig sigops.Tensor) (Signature, error) {
	increment := sig.Level(1)
	length := sig.LengthEstimate()
	// Dividing twice keeps the squared length from overflowing.
	into := floats.ScaleTo(make([]float64, sig.Dim()), 1/length, increment)
	floats.Scale(1/length, into)
	unit, err := sigops.FromFlat(1, []float64{1})
	return Signature{unit, mat.NewDense(1, sig.Dim(), into), mat.NewDense(sig.Dim(), 1, increment)}, err
}

// movingChannels returns the map that keeps the channels which are not constant.
func movingChannels(sig sigops.Tensor) *mat.Dense {
	gram := letterGram(sig)
	var moving []int
	for c := range sig.Dim() {
		if gram.At(c, c) > constantWidth*constantWidth {
			moving = append(moving, c)
		}
	}
	keep := mat.NewDense(len(moving), sig.Dim(), nil)
	for row, c := range moving {
		keep.Set(row, c, 1)
	}
	return keep
}

// mixChannels evens out the directions between the channels too, and leaves out
// those in which the path is flat.
func (s Signature) mixChannels(noise float64) (Signature, error) {
	dim := s.Dim()
	widths, axes := principalWidths(letterGram(s.firstLevels()))
	flat := 0
	for widths[flat] < flatWidth*widths[dim-1] {
		flat++
	}
	if flat > 0 {
		span := axes.Slice(0, dim, flat, dim)
		var err error
		if s, err = s.then(span.T(), span); err != nil {
			return Signature{}, err
		}
	}
	// Stretching a direction k times multiplies the errors of level m by k^m.
	mostStretch := math.Pow(tolerableNoise/max(s.defect(), noise, rounding), 1/float64(s.Depth()))
	if mostStretch <= 1 {
		return s, nil
	}
	return s.equalize(byDirection, mostStretch)
}

// equalize stretches the narrow channels or directions until all are as wide, but
// no direction by more than mostStretch against another.
func (s Signature) equalize(by stretching, mostStretch float64) (Signature, error) {
	into, err := equalizer(s.firstLevels(), by, mostStretch)
	if err != nil {
		return Signature{}, err
	}
	// A shallow signature is most often left as it is.
	if mat.Equal(into, identity(s.Dim())) {
		return s.atUnitLength()
	}
	var back mat.Dense
	// A diagonal matrix has an exact inverse, whatever its condition number.
	_, illConditioned := errors.AsType[mat.Condition](back.Inverse(into))
	if illConditioned && by == byDirection {
		return s, nil
	}
	return s.then(into, &back)
}

// then applies one more map, and scales to unit length.
func (s Signature) then(into, back mat.Matrix) (Signature, error) {
	image, err := s.Transform(into)
	if err != nil {
		return Signature{}, err
	}
	next := Signature{image, new(mat.Dense), new(mat.Dense)}
	next.Into.Mul(into, s.Into)
	next.Back.Mul(s.Back, back)
	return next.atUnitLength()
}

func (s Signature) atUnitLength() (Signature, error) {
	length := s.LengthEstimate()
	scaled, err := s.Scale(1 / length)
	unit := Signature{scaled, new(mat.Dense), new(mat.Dense)}
	unit.Into.Scale(1/length, s.Into)
	unit.Back.Scale(length, s.Back)
	return unit, err
}

// defect returns the shuffle defect of the first levels.
func (s Signature) defect() float64 { return shuffle.Defect(s.firstLevels()) }

// firstLevels returns the levels that are cheap to transform again and again, or
// all of them if those are nearly empty.
func (s Signature) firstLevels() sigops.Tensor {
	const (
		widestLevel = 4096
		// leastLength is the share of the path's length that the levels must show.
		leastLength = 0.1
	)
	depth := min(2, s.Depth())
	for depth < s.Depth() && math.Pow(float64(s.Dim()), float64(depth+1)) <= widestLevel {
		depth++
	}
	if depth == s.Depth() {
		return s.Tensor
	}
	first, err := s.Truncate(depth)
	if err == nil && first.LengthEstimate() > leastLength {
		return first
	}
	return s.Tensor
}
