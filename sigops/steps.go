package sigops

import (
	"slices"

	"github.com/sigbook/sigbook/internal/stepname"
)

// Steps returns the built-in augmentations that made the path, in order, or nil.
// They are named time, timestamps, basepoint, lead-lag, lag-lead, invisibility,
// cumsum and pen-lift. They pass to the path's signature, so that an inversion can
// undo them. Scaling and naming keep them; any other change of the path forgets them.
func (p Path) Steps() []string { return slices.Clone(p.steps) }

// WithSteps returns the path with a record that those augmentations made it, or with
// no record if none is given. It does not apply them.
func (p Path) WithSteps(steps ...string) (Path, error) {
	checked, err := stepname.Check(p.dim, steps...)
	if err != nil {
		return Path{}, err
	}
	p.steps = checked
	return p, nil
}

// Steps returns the [Path.Steps] of the path whose signature this is, or nil.
// Truncating, scaling, naming, Log, Exp and WithFlat keep them, as does a mean of
// tensors that share them.
func (t Tensor) Steps() []string { return slices.Clone(t.steps) }

// WithSteps returns the tensor with a record that its path had those augmentations,
// or with no record if none is given.
func (t Tensor) WithSteps(steps ...string) (Tensor, error) {
	checked, err := stepname.Check(t.Dim(), steps...)
	if err != nil {
		return Tensor{}, err
	}
	t.steps = checked
	return t, nil
}
