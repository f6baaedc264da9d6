package invert

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/sparse"
)

// A caller may change the fields of a result. Tables and figures make these
// checks before they index into one.

// Check returns an error if the result has no path, or if the original has
// another dimension. The original may be the zero Path.
func (r Result) Check(original sigops.Path) error {
	switch {
	case r.Path.Len() == 0:
		return errors.New("the result has no path")
	case original.Len() > 0 && original.Dim() != r.Path.Dim():
		return fmt.Errorf("the original has %d channels, but the reconstruction has %d", original.Dim(), r.Path.Dim())
	}
	return nil
}

// CheckBatch returns an error unless there are no originals, or one that fits
// each result. A result may have no path, as [Batch] gives for a bad signature.
// An original that does not fit is named by a [sigops.RowError].
func CheckBatch(results []Result, originals []sigops.Path) error {
	switch {
	case len(results) == 0:
		return errors.New("there are no results")
	case len(originals) > 0 && len(originals) != len(results):
		return fmt.Errorf("%d originals were given for %d results", len(originals), len(results))
	}
	for i, original := range originals {
		if results[i].Path.Len() == 0 {
			continue
		}
		if err := results[i].Check(original); err != nil {
			return &sigops.RowError{Index: i, Err: err}
		}
	}
	return nil
}

// Check returns an error if s is nil, or if its parts do not fit together.
func (s *Symmetrization) Check() error {
	if s == nil || len(s.Pieces) == 0 {
		return errors.New("there is no symmetrization: the result came from another method")
	}
	dim := s.Path.Dim()
	wrongLetter := func(letter int) bool { return letter < 1 || letter > dim }
	separated := len(s.Separators) == len(s.Pieces)-1 && !slices.ContainsFunc(s.Separators, wrongLetter)
	if dim == 0 || s.Unit.Dim() != dim || s.Block < 1 || !separated {
		return fmt.Errorf("the symmetrization's paths, separators and block size do not fit its %d pieces",
			len(s.Pieces))
	}
	for j, piece := range s.Pieces {
		if !piece.fits(dim, s.Block) {
			return fmt.Errorf("piece %d does not fit a symmetrization of %d channels with n = %d", j+1, dim, s.Block)
		}
	}
	return nil
}

func (p Piece) fits(dim, block int) bool {
	wrongLength := func(marginal []float64) bool { return len(marginal) != block+1 }
	tooLong := func(band sparse.Band) bool { return band.Last() > block }
	dense := len(p.Marginals) == dim && !slices.ContainsFunc(p.Marginals, wrongLength)
	banded := p.Marginals == nil && len(p.bands) == dim && !slices.ContainsFunc(p.bands, tooLong)
	return (dense || banded) && len(p.Direction) == dim && len(p.SignRatios) == dim && len(p.Signs) == dim
}
