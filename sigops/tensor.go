package sigops

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sigbook/sigbook/sigops/internal/algebra"
)

var errEmptyTensor = errors.New("the tensor is empty: make one with Signature or FromFlat")

// A Tensor has a coefficient for each word up to some depth. A signature is a
// tensor whose scalar, the coefficient of the empty word, is 1.
type Tensor struct {
	shape    algebra.Shape
	values   []float64
	channels []string
	steps    []string
}

// Identity returns the signature of a path that does not move.
func Identity(dim, depth int) (Tensor, error) {
	shape, err := newShape(dim, depth)
	if err != nil {
		return Tensor{}, err
	}
	return Tensor{shape: shape, values: shape.Identity()}, nil
}

// leadingOneTolerance is how far from 1 a leading 1 may be. It allows for float32.
const leadingOneTolerance = 1e-6

// FromFlat reads a flat signature of the given dimension. Its length reveals
// the depth, and whether it has a leading 1. In one dimension, where every
// length fits, the values are taken to have no leading 1.
func FromFlat(dim int, flat []float64) (Tensor, error) {
	if _, err := Size(dim, 1); err != nil {
		return Tensor{}, err
	}
	if len(flat) == 0 {
		return Tensor{}, errors.New("the signature has no values")
	}
	depth := depthOfLength(dim, len(flat))
	if depth > 0 {
		return tensorOf(dim, depth, 1, flat)
	}
	depth = depthOfLength(dim, len(flat)-1)
	if depth == 0 {
		return Tensor{}, lengthError(dim, len(flat))
	}
	if !(math.Abs(flat[0]-1) < leadingOneTolerance) {
		return Tensor{}, fmt.Errorf("%d values fit dimension %d at depth %d only with a leading 1, but the first is %v",
			len(flat), dim, depth, flat[0])
	}
	return tensorOf(dim, depth, 1, flat[1:])
}

// NewTensor returns the tensor with the given coefficients: the scalar, which
// may be any number, and then the levels as in a flat signature.
func NewTensor(dim, depth int, values []float64) (Tensor, error) {
	shape, err := newShape(dim, depth)
	if err != nil {
		return Tensor{}, err
	}
	if len(values) != shape.Size() {
		return Tensor{}, fmt.Errorf("a tensor of dimension %d and depth %d has %d values with its scalar, not %d",
			dim, depth, shape.Size(), len(values))
	}
	return checkedTensor(shape, slices.Clone(values))
}

// tensorOf is NewTensor for a scalar, and levels that are known to be of the right length.
func tensorOf(dim, depth int, scalar float64, flat []float64) (Tensor, error) {
	shape, err := newShape(dim, depth)
	if err != nil {
		return Tensor{}, err
	}
	return checkedTensor(shape, slices.Concat([]float64{scalar}, flat))
}

// checkedTensor validates values and takes ownership of them.
func checkedTensor(shape algebra.Shape, values []float64) (Tensor, error) {
	i := algebra.FirstNonFinite(values)
	if i >= 0 {
		return Tensor{}, fmt.Errorf("the coefficient of the word %v is %v", wordAtOffset(shape, i), values[i])
	}
	return Tensor{shape: shape, values: values}, nil
}

// rescaled is computedTensor for new values of the same path's signature.
func (t Tensor) rescaled(values []float64) (Tensor, error) {
	result, err := computedTensor(t.shape, values, t.channels)
	if err != nil {
		return Tensor{}, err
	}
	result.steps = t.steps
	return result, nil
}

// computedTensor takes ownership of values that were computed from finite
// ones, so that any fault in them is an overflow.
func computedTensor(shape algebra.Shape, values []float64, channels []string) (Tensor, error) {
	i := algebra.FirstNonFinite(values)
	if i >= 0 {
		return Tensor{}, fmt.Errorf("the coefficient of the word %s overflows: scale the path down or lower the depth",
			wordAtOffset(shape, i).Label(channels))
	}
	return Tensor{shape: shape, values: values, channels: channels}, nil
}

func wordAtOffset(shape algebra.Shape, offset int) Word {
	level := 0
	for shape.Offset(level+1) <= offset {
		level++
	}
	return spell(make(Word, level), shape.Dim, offset-shape.Offset(level))
}

// Dim returns the number of channels.
func (t Tensor) Dim() int { return t.shape.Dim }

// Depth returns the length of the longest words.
func (t Tensor) Depth() int { return t.shape.Depth }

// Channels returns the names of the channels, or nil if they have none.
func (t Tensor) Channels() []string { return slices.Clone(t.channels) }

// WithChannels returns the tensor with a name for each channel, or with no
// names if none is given.
func (t Tensor) WithChannels(names ...string) (Tensor, error) {
	channels, err := checkedChannels(t.Dim(), names)
	if err != nil {
		return Tensor{}, err
	}
	t.channels = channels
	return t, nil
}

// Flat returns levels 1 to Depth one after another, without the scalar.
func (t Tensor) Flat() []float64 { return slices.Clone(t.values[min(1, len(t.values)):]) }

// WithFlat returns the tensor with other values in place of those of Flat. It keeps
// the scalar, the channels and the steps, so this is the way to perturb a signature.
func (t Tensor) WithFlat(flat []float64) (Tensor, error) {
	if t.values == nil {
		return Tensor{}, errEmptyTensor
	}
	if len(flat) != len(t.values)-1 {
		return Tensor{}, fmt.Errorf("%d values were given for a %v, which has %d", len(flat), t, len(t.values)-1)
	}
	changed, err := tensorOf(t.Dim(), t.Depth(), t.values[0], flat)
	if err != nil {
		return Tensor{}, err
	}
	t.values = changed.values
	return t, nil
}

// AppendFlat appends the values of Flat to dst, which spares a loop over many
// tensors an allocation for each.
func (t Tensor) AppendFlat(dst []float64) []float64 {
	return append(dst, t.values[min(1, len(t.values)):]...)
}

// Level returns the coefficients of the words of one length, last letter
// fastest. Level 0 is the scalar. A level that the tensor lacks is nil.
func (t Tensor) Level(level int) []float64 {
	if t.values == nil || level < 0 || level > t.Depth() {
		return nil
	}
	return slices.Clone(t.shape.Level(t.values, level))
}

// Coefficient returns the coefficient of a word, C(w) in Lyons and Xu.
func (t Tensor) Coefficient(word Word) (float64, error) {
	if t.values == nil {
		return 0, errEmptyTensor
	}
	if len(word) > t.Depth() {
		return 0, fmt.Errorf("the word %v needs depth %d, but the tensor has depth %d", word, len(word), t.Depth())
	}
	index := 0
	for _, letter := range word {
		if letter < 1 || letter > t.Dim() {
			return 0, fmt.Errorf("the word %v has the letter %d, but letters run from 1 to %d", word, letter, t.Dim())
		}
		index = index*t.Dim() + letter - 1
	}
	return t.values[t.shape.Offset(len(word))+index], nil
}

// Truncate returns the tensor without its levels above depth.
func (t Tensor) Truncate(depth int) (Tensor, error) {
	if depth < 1 || depth > t.Depth() {
		return Tensor{}, fmt.Errorf("a tensor of depth %d cannot be truncated to depth %d", t.Depth(), depth)
	}
	t.shape = algebra.NewShape(t.Dim(), depth)
	t.values = slices.Clone(t.values[:t.shape.Size()])
	return t, nil
}

// String describes the tensor in one line.
func (t Tensor) String() string {
	return fmt.Sprintf("tensor of depth %d in %d channels%s", t.Depth(), t.Dim(), listChannels(t.channels))
}
