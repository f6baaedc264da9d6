package sigops

import (
	"context"
	"errors"
	"runtime"

	"github.com/sigbook/sigbook/sigops/internal/algebra"
	"github.com/sigbook/sigbook/sigops/internal/horner"
)

var errEmptyStream = errors.New("the stream is empty: make one with NewStream")

// A Stream computes the signature of a path whose points arrive over time, in
// memory that does not grow with their number. It is for one goroutine at a time.
//
// It gathers some thousands of points before it works on them, so adding them
// one at a time is quick.
type Stream struct {
	shape   algebra.Shape
	points  int
	full    int       // the length at which pending is worked on
	pending []float64 // the last point worked on, and those since
	started bool      // whether values holds a signature
	values  []float64 // the signature up to the first pending point
	latest  []float64 // work space for the signature of the pending points
}

// NewStream returns a stream with no points yet.
func NewStream(dim, depth int) (*Stream, error) {
	shape, err := newShape(dim, depth)
	if err != nil {
		return nil, err
	}
	if err := checkTensors(2, "a stream of dimension %d and depth %d", dim, depth); err != nil {
		return nil, err
	}
	return &Stream{shape: shape, full: horner.SpanValues(shape), values: make([]float64, shape.Size())}, nil
}

// Add extends the path by one point, or by several that stand one after
// another. After an error the stream is as it was.
func (s *Stream) Add(values ...float64) error {
	if s == nil || s.values == nil {
		return errEmptyStream
	}
	dim := s.shape.Dim
	points := 1
	if len(values) != dim { // one point is the usual case, and a division would slow it
		if len(values)%dim != 0 {
			return raggedError(len(values), dim)
		}
		points = len(values) / dim
	}
	i := algebra.FirstNonFinite(values)
	if i >= 0 {
		return nonFiniteError(s.points+i/dim, i%dim, values[i])
	}
	s.points += points
	for len(values) > 0 {
		taken := min(len(values), s.full-len(s.pending))
		s.pending = append(s.pending, values[:taken]...)
		values = values[taken:]
		if len(s.pending) == s.full {
			s.flush()
		}
	}
	return nil
}

// flush brings the signature up to the last point.
func (s *Stream) flush() {
	dim := s.shape.Dim
	workers := runtime.GOMAXPROCS(0)
	if !s.started {
		horner.Signature(context.Background(), s.shape, s.values, s.pending, workers)
	} else if len(s.pending) > dim {
		if s.latest == nil {
			s.latest = make([]float64, len(s.values))
		}
		horner.Signature(context.Background(), s.shape, s.latest, s.pending, workers)
		s.shape.Append(s.values, s.latest)
	}
	s.started = true
	last := s.pending[len(s.pending)-dim:]
	s.pending = append(s.pending[:0], last...)
}

// Len returns the number of points added.
func (s *Stream) Len() int {
	if s == nil {
		return 0
	}
	return s.points
}

// Signature returns the signature of the path so far. More points may follow.
// The first call gives the same bits as the function [Signature], and later
// calls agree with it to round-off.
func (s *Stream) Signature() (Tensor, error) {
	if s.Len() == 0 {
		return Tensor{}, errNoPoints
	}
	s.flush()
	// The work space becomes the result, so that no third tensor is held.
	values := append(s.latest[:0], s.values...)
	s.latest = nil
	return computedSignature(s.shape, values, Path{})
}

// Reset forgets the points, so that the stream's memory serves another path.
func (s *Stream) Reset() {
	if s != nil {
		s.points = 0
		s.started = false
		s.pending = s.pending[:0]
	}
}
