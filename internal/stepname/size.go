package stepname

import "github.com/sigbook/sigbook/internal/limit"

// nameValues is the float64s' worth that a step takes for a channel's name: its
// letters, its copies, and its place among the names that are taken.
const nameValues = 12

// A Size is that of a path. Its numbers are floats, as repeated steps soon overflow an int.
type Size struct {
	Points, Dim float64
	Named       bool
}

// After returns the size after the steps, less the points that pen-lift adds between strokes.
func (s Size) After(steps []string) Size {
	for _, step := range steps {
		dim := s.Dim
		switch step {
		case Time, Timestamps, PenLift:
			s.Dim++
		case Basepoint:
			s.Points++
		case Invisibility:
			s.Points += 2
			s.Dim++
		case LeadLag, LagLead:
			s.Points = 2*s.Points - 1
			s.Dim *= 2
		}
		s.Named = s.Named || s.Dim > dim
	}
	return s
}

// Check refuses a path that a step could not make within the memory limit.
func (s Size) Check() error {
	values := s.Points * s.Dim
	if s.Named {
		values += nameValues * s.Dim
	}
	if limit.Fits(values) {
		return nil
	}
	return limit.Check(values, "making a path of %.12g points in %.12g channels", s.Points, s.Dim)
}
