package lie

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/internal/wordname"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

var errEmpty = errors.New("the log-signature is empty: make one with FromPath, FromSignature or FromFlat")

// A LogSignature is the logarithm of a signature, written in some basis.
type LogSignature struct {
	dim, depth int
	basis      Basis
	values     []float64
	channels   []string
	steps      []string
}

// New returns the log-signature with the given values.
func New(dim, depth int, basis Basis, values []float64) (LogSignature, error) {
	size, err := Size(dim, depth, basis)
	if err != nil {
		return LogSignature{}, err
	}
	if len(values) != size {
		return LogSignature{}, fmt.Errorf(
			"a log-signature of dimension %d and depth %d has %d values in the %s basis, not %d",
			dim, depth, size, basis, len(values))
	}
	i := algebra.FirstNonFinite(values)
	if i >= 0 {
		return LogSignature{}, fmt.Errorf("value %d of the log-signature (counted from 0) is %v", i, values[i])
	}
	return LogSignature{dim: dim, depth: depth, basis: basis, values: slices.Clone(values)}, nil
}

// FromFlat reads a log-signature whose length reveals its depth. Expanded
// values may have a leading 0. In one dimension the other bases have one value
// at every depth, which is taken to be 1; [New] takes the depth.
func FromFlat(dim int, basis Basis, flat []float64) (LogSignature, error) {
	if _, err := Size(dim, 1, basis); err != nil {
		return LogSignature{}, err
	}
	if len(flat) == 0 {
		return LogSignature{}, errors.New("the log-signature has no values")
	}
	if dim > 1 || basis == Expanded || len(flat) == 1 {
		depth := depthOfLength(dim, basis, len(flat))
		if depth > 0 {
			return New(dim, depth, basis, flat)
		}
	}
	if basis == Expanded && flat[0] == 0 {
		depth := depthOfLength(dim, basis, len(flat)-1)
		if depth > 0 {
			return New(dim, depth, basis, flat[1:])
		}
	}
	return LogSignature{}, lengthError(dim, basis, len(flat))
}

// with takes ownership of values that were computed from finite ones, so that
// any fault in them is an overflow.
func (l LogSignature) with(basis Basis, values []float64) (LogSignature, error) {
	i := algebra.FirstNonFinite(values)
	if i >= 0 {
		return LogSignature{}, fmt.Errorf(
			"value %d of the log-signature overflows: scale the path down or lower the depth", i)
	}
	l.basis, l.values = basis, values
	return l, nil
}

// Dim returns the number of channels.
func (l LogSignature) Dim() int { return l.dim }

// Depth returns the highest level.
func (l LogSignature) Depth() int { return l.depth }

// Basis returns the basis of the values.
func (l LogSignature) Basis() Basis { return l.basis }

// Channels returns the names of the channels, or nil if they have none.
func (l LogSignature) Channels() []string { return slices.Clone(l.channels) }

// WithChannels returns the log-signature with a name for each channel, or with
// no names if none is given.
func (l LogSignature) WithChannels(names ...string) (LogSignature, error) {
	if len(names) != 0 && len(names) != l.dim {
		return LogSignature{}, fmt.Errorf("%d names were given for %d channels", len(names), l.dim)
	}
	l.channels = append([]string(nil), names...)
	return l, nil
}

// Steps returns the [sigops.Path.Steps] of the path whose log-signature this is, or nil.
func (l LogSignature) Steps() []string { return slices.Clone(l.steps) }

// WithSteps returns the log-signature with a record that its path had those
// augmentations, or with no record if none is given.
func (l LogSignature) WithSteps(steps ...string) (LogSignature, error) {
	checked, err := stepname.Check(l.dim, steps...)
	if err != nil {
		return LogSignature{}, err
	}
	l.steps = checked
	return l, nil
}

// Flat returns the values, levels ascending.
func (l LogSignature) Flat() []float64 { return slices.Clone(l.values) }

// WithFlat returns the log-signature with other values in place of those of Flat. It
// keeps the basis, the channels and the steps, so this is the way to perturb one.
func (l LogSignature) WithFlat(flat []float64) (LogSignature, error) {
	if l.values == nil {
		return LogSignature{}, errEmpty
	}
	changed, err := New(l.dim, l.depth, l.basis, flat)
	if err != nil {
		return LogSignature{}, err
	}
	l.values = changed.values
	return l, nil
}

// Level returns the values of one level, or nil if it is not from 1 to Depth.
func (l LogSignature) Level(level int) []float64 {
	if level < 1 || level > l.depth {
		return nil
	}
	starts := levelStarts(l.dim, l.depth, l.basis)
	return slices.Clone(l.values[starts[level]:starts[level+1]])
}

// Labels names each value of Flat: a bracket such as [1,[1,2]], or in the Words
// and Expanded bases a word such as (1,1,2). Channel names replace the numbers.
//
// The names take many times the memory of the values. If they would pass the memory
// limit, Labels panics before it allocates them, with an error that wraps [sigops.ErrTooLarge].
func (l LogSignature) Labels() []string {
	if l.values == nil {
		return nil
	}
	limit.Require(l.labelValues(), "naming the %d values of a log-signature", len(l.values))
	labels := make([]string, 0, len(l.values))
	switch l.basis {
	case Expanded:
		labels = slices.AppendSeq(labels, wordname.All("", l.dim, l.depth, l.channels))
	case Words:
		for _, offset := range lyndonOffsets(l.dim, l.depth) {
			labels = append(labels, wordAt(l.dim, offset).Label(l.channels))
		}
	default:
		for i, b := range brackets(l.dim, l.depth, l.basis) {
			if b.level == 1 {
				word := sigops.Word{i + 1}.Label(l.channels)
				labels = append(labels, word[1:len(word)-1])
			} else {
				labels = append(labels, "["+labels[b.left]+","+labels[b.right]+"]")
			}
		}
	}
	return labels
}

// String describes the log-signature in one line.
func (l LogSignature) String() string {
	names := ""
	if l.channels != nil {
		names = " (" + strings.Join(l.channels, ", ") + ")"
	}
	return fmt.Sprintf("log-signature of depth %d in %d channels%s, %s basis", l.depth, l.dim, names, l.basis)
}
