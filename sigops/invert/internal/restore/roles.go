package restore

import (
	"slices"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
)

// A role says what a channel of the augmented path holds.
type role struct {
	// source is a channel of the Data, or one of the constants below.
	source int
	// copied marks the copies that lead-lag and lag-lead add.
	copied bool
}

// The sources of channels that hold none of the data.
const (
	evenTime = -1 - iota
	visible
	pen
)

func (r Recipe) roles() []role {
	var roles []role
	for c := range r.Dim {
		roles = append(roles, role{source: c})
	}
	for _, step := range r.Steps {
		switch step {
		case stepname.Time:
			roles = slices.Insert(roles, r.timePlace(len(roles)), role{source: evenTime})
		case stepname.Timestamps:
			roles = slices.Insert(roles, r.timePlace(len(roles)), role{source: r.Dim})
		case stepname.Invisibility:
			roles = append(roles, role{source: visible})
		case stepname.PenLift:
			roles = append(roles, role{source: pen})
		case stepname.LeadLag, stepname.LagLead:
			for _, original := range slices.Clone(roles) {
				roles = append(roles, role{original.source, true})
			}
		}
	}
	return roles
}

// channel returns the channel of the augmented path that first held a source, or −1.
func (r Recipe) channel(source int) int { return slices.Index(r.roles(), role{source: source}) }

// DataChannels returns the channel of the augmented path that holds each of the data's own.
func (r Recipe) DataChannels() []int {
	channels := make([]int, r.Dim)
	for c := range channels {
		channels[c] = r.channel(c)
	}
	return channels
}

// TimeChannel returns the channel of the augmented path that a step added as time, or −1.
func (r Recipe) TimeChannel() int {
	if r.Has(stepname.Timestamps) {
		return r.channel(r.Dim)
	}
	return r.channel(evenTime)
}

// staggered reports whether a step adds copies that lead or lag.
func (r Recipe) staggered() bool { return r.Has(stepname.LeadLag, stepname.LagLead) }

// DataChannelsOf returns the channels of an augmented path that hold the data's own.
func (r Recipe) DataChannelsOf(path sigops.Path) (sigops.Path, error) {
	return pick(path, r.DataChannels())
}

// DataPoint returns the point of the Data that an augmented path has at its start.
func (r Recipe) DataPoint(augmented []float64) []float64 {
	point := make([]float64, r.width())
	for c := range point {
		point[c] = augmented[r.channel(c)]
	}
	return point
}

// FirstPoint returns a user's starting point as one of the Data, with zeros for what it lacks.
func (r Recipe) FirstPoint(start []float64) []float64 {
	point := make([]float64, r.width())
	copy(point, start)
	return point
}
