// Package augment changes a path so that its signature sees more of it.
//
// A signature is blind to where a path starts, how fast it moves and anything
// that it retraces. Each [Step] restores something, and steps compose:
//
//	paths, err := augment.All(paths, augment.Time(), augment.Basepoint())
//
// New channels come after the old ones. Channels keep their names, and where a
// new channel joins ones that have none, those are named x1, x2 and so on.
//
// A path remembers the built-in steps that made it, in [sigops.Path.Steps], and so
// does its signature. An inversion can then give back the data from before them.
//
// The names x1 and x2 count from 1. Paths, points, strokes and steps count from 0, in
// arguments and in errors.
package augment

import (
	"errors"
	"fmt"

	"github.com/sigbook/sigbook/internal/floatmem"
	"github.com/sigbook/sigbook/internal/handover"
	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
)

// A Step makes one path from another. Any function of this form can be a step.
type Step func(sigops.Path) (sigops.Path, error)

var errNoPoints = errors.New("the path has no points")

// Apply returns the path after each step in turn.
func Apply(path sigops.Path, steps ...Step) (sigops.Path, error) {
	if path.Len() == 0 {
		return sigops.Path{}, errNoPoints
	}
	for i, step := range steps {
		if step == nil {
			return sigops.Path{}, fmt.Errorf("augmentation %d (counted from 0) is nil", i)
		}
		next, err := step(path)
		if err != nil {
			return sigops.Path{}, err
		}
		path = next
	}
	return path, nil
}

// All applies the same steps to every path. If a path fails, the error is a
// [sigops.RowError]. The results together must fit the memory limit.
func All(paths []sigops.Path, steps ...Step) ([]sigops.Path, error) {
	augmented := make([]sigops.Path, len(paths))
	held := 0.0
	for i, path := range paths {
		result, err := Apply(path, steps...)
		if err != nil {
			return nil, &sigops.RowError{Index: i, Err: err}
		}
		held += float64(result.Len()) * float64(result.Dim())
		if !limit.Fits(held) {
			return nil, limit.Check(held, "augmenting the first %d of %d paths", i+1, len(paths))
		}
		augmented[i] = result
	}
	return augmented, nil
}

var (
	newPath   = handover.Path.(func(dim int, values []float64, channels, steps []string) (sigops.Path, error))
	pathParts = handover.PathParts.(func(sigops.Path) (values []float64, channels, steps []string))
)

// build makes the path after a step, which has that many points. fill must set each of
// the values, and must not change the old ones.
func (k *kind) build(from sigops.Path, points int, fill func(values, old []float64)) (sigops.Path, error) {
	old, oldNames, _ := pathParts(from)
	if len(old) == 0 {
		return sigops.Path{}, errNoPoints
	}
	dim := from.Dim() + k.added(from.Dim())
	size := stepname.Size{Points: float64(points), Dim: float64(dim), Named: oldNames != nil || dim > from.Dim()}
	if err := size.Check(); err != nil {
		return sigops.Path{}, err
	}
	values := floatmem.Uncleared(points * dim)
	fill(values, old)
	names, steps := k.namesAfter(from)
	path, err := newPath(dim, values, names, steps)
	if err != nil {
		return sigops.Path{}, fmt.Errorf("after augmenting, %w", err)
	}
	return path, nil
}

// spread copies points of dim channels to places in values that are stride apart.
func spread(values []float64, stride int, points []float64, dim int) {
	// One loop over the values is quicker than a call of copy for each short point.
	at, left := 0, dim
	for _, value := range points {
		values[at] = value
		at++
		left--
		if left == 0 {
			at, left = at+stride-dim, dim
		}
	}
}
