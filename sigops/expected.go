package sigops

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sigbook/sigbook/internal/limit"
	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/internal/horner"
)

// meanBatchValues is about how many coefficients ExpectedSignature holds at once.
const meanBatchValues = 1 << 22

// Mean returns the mean of tensors of one shape, with the channel names of the
// first. The mean of signatures is in general the signature of no path. If one
// tensor is at fault, the error wraps a [RowError] with its index.
func Mean(tensors []Tensor) (Tensor, error) {
	if len(tensors) == 0 {
		return Tensor{}, errors.New("a mean needs at least 1 tensor")
	}
	const request = "a mean of tensors of dimension %d and depth %d"
	if err := checkTensors(sumTensors, request, tensors[0].Dim(), tensors[0].Depth()); err != nil {
		return Tensor{}, err
	}
	var sum tensorSum
	for i, tensor := range tensors {
		if err := sameShape(tensors[0], tensor); err != nil {
			return Tensor{}, tensorError{&RowError{i, err}}
		}
		sum.add(tensor)
	}
	return sum.mean()
}

// A tensorError is a RowError that names a tensor in place of a path.
type tensorError struct{ row *RowError }

func (e tensorError) Error() string { return fmt.Sprintf("tensor %d: %v", e.row.Index, e.row.Err) }

func (e tensorError) Unwrap() error { return e.row }

// ExpectedSignature returns the [Mean] of the signatures of the paths, in memory
// that does not grow with their number.
func ExpectedSignature(ctx context.Context, paths []Path, depth int, options BatchOptions) (Tensor, error) {
	if len(paths) == 0 {
		return Tensor{}, errors.New("an expected signature needs at least 1 path")
	}
	shape, err := batchShape(paths, depth)
	if err != nil {
		return Tensor{}, err
	}
	atOnce, err := meanBatch(shape, paths)
	if err != nil {
		return Tensor{}, err
	}
	var sum tensorSum
	for first := 0; first < len(paths); first += atOnce {
		part := options
		if options.Progress != nil {
			part.Progress = func(done, _ int) { options.Progress(first+done, len(paths)) }
		}
		signatures, err := Signatures(ctx, paths[first:min(first+atOnce, len(paths))], depth, part)
		if row, ok := errors.AsType[*RowError](err); ok {
			return Tensor{}, &RowError{first + row.Index, row.Err}
		}
		if err != nil {
			return Tensor{}, err
		}
		for _, signature := range signatures {
			sum.add(signature)
		}
	}
	return sum.mean()
}

// meanBatch returns how many signatures to hold at once beside their sum, or refuses if not one fits.
func meanBatch(shape algebra.Shape, paths []Path) (int, error) {
	beside := float64(sumTensors)
	if slices.ContainsFunc(paths, func(path Path) bool { return horner.NeedsSpareTensor(shape, path.values) }) {
		beside++
	}
	err := checkTensors(beside+1, "an expected signature of dimension %d and depth %d", shape.Dim, shape.Depth)
	room := float64(limit.Bytes()/8) - beside*float64(shape.Size())
	return mostInBatch(shape, min(meanBatchValues, room)), err
}

// sumTensors is how many tensors a tensorSum holds.
const sumTensors = 2

// A tensorSum adds tensors by Kahan's compensated summation, so that rounding
// does not grow with their number.
type tensorSum struct {
	first        Tensor // without its values
	count        float64
	total, extra []float64 // extra is what rounding has added to total
}

func (s *tensorSum) add(t Tensor) {
	if s.count == 0 {
		s.first = t
		s.first.values = nil
		s.total = make([]float64, len(t.values))
		s.extra = make([]float64, len(t.values))
	}
	if !slices.Equal(t.steps, s.first.steps) {
		s.first.steps = nil
	}
	s.count++
	for i, value := range t.values {
		term := value - s.extra[i]
		total := s.total[i] + term
		s.extra[i] = total - s.total[i] - term
		s.total[i] = total
	}
}

// mean divides the total in place, so nothing may be added after it.
func (s *tensorSum) mean() (Tensor, error) {
	for i := range s.total {
		s.total[i] /= s.count
	}
	return s.first.rescaled(s.total)
}
