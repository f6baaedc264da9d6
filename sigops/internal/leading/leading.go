// Package leading finds the first coefficient of a signature that is not zero,
// on which the length rule and the main theorem of Lyons and Xu both rest.
package leading

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sigbook/sigbook/sigops"
)

const (
	// deepest is the last level that is searched, since each costs d times the last. The plane
	// can afford more, and needs it: a Lissajous curve of a:b has nothing before level a+b.
	deepest        = 8
	deepestInPlane = 14
	// roundingShare is the share of length^m / m! under which a coefficient counts as zero.
	roundingShare = 1e-10
)

// Term returns the largest coefficient of the lowest level that is not zero,
// for a path of about the given length. signature is asked for one depth after
// another, and returns less depth when it has no more.
func Term(signature func(depth int) (sigops.Tensor, error), length float64) (sigops.Term, error) {
	typical := 1.0 // length^level / level!
	level := 1
	for last := deepest; level <= last; level++ {
		tensor, err := signature(level)
		if err != nil {
			return sigops.Term{}, err
		}
		if tensor.Depth() < level {
			break
		}
		if tensor.Dim() == 2 {
			last = deepestInPlane
		}
		values := tensor.Level(level)
		index := floats.MaxIdx(values)
		lowest := floats.MinIdx(values)
		if -values[lowest] > values[index] {
			index = lowest
		}
		typical *= length / float64(level)
		if math.Abs(values[index]) > roundingShare*typical {
			return sigops.Term{Word: wordAt(index, tensor.Dim(), level), Coefficient: values[index]}, nil
		}
	}
	return sigops.Term{}, fmt.Errorf("every coefficient up to level %d is zero", level-1)
}

// wordAt returns the word at an index within its level.
func wordAt(index, dim, level int) sigops.Word {
	word := make(sigops.Word, level)
	for i := level - 1; i >= 0; i-- {
		word[i] = index%dim + 1
		index /= dim
	}
	return word
}
