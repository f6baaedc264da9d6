package augment

import (
	"slices"
	"strconv"
	"sync/atomic"

	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
)

// A kind is a built-in step, as far as names go.
type kind struct {
	name string
	// It adds one channel of that name, or a copy of each with the suffix, or none.
	channel, suffix string
	// last is kept since the paths of a batch have the same names, and making
	// them takes longer than the points of a short path do.
	last atomic.Pointer[naming]
}

var (
	timeKind         = &kind{name: stepname.Time, channel: "t"}
	timestampsKind   = &kind{name: stepname.Timestamps, channel: "t"}
	basepointKind    = &kind{name: stepname.Basepoint}
	leadLagKind      = &kind{name: stepname.LeadLag, suffix: "_lag"}
	lagLeadKind      = &kind{name: stepname.LagLead, suffix: "_lead"}
	invisibilityKind = &kind{name: stepname.Invisibility, channel: "visible"}
	cumsumKind       = &kind{name: stepname.Cumsum}
	penLiftKind      = &kind{name: stepname.PenLift, channel: "pen"}
)

// mostKeptNames is the most channels whose names a kind keeps.
const mostKeptNames = 1024

// A naming holds the channels and the steps of a path in dim channels, before and after a step.
type naming struct {
	dim                   int
	oldChannels, oldSteps []string
	channels, steps       []string
}

// added returns how many channels the step adds to that many.
func (k *kind) added(dim int) int {
	switch {
	case k.suffix != "":
		return dim
	case k.channel != "":
		return 1
	}
	return 0
}

// namesAfter returns the channels and the steps that a path has after the step. Paths share them.
func (k *kind) namesAfter(path sigops.Path) (channels, steps []string) {
	dim := path.Dim()
	_, channels, steps = pathParts(path)
	n := k.last.Load()
	if n == nil || n.dim != dim || !slices.Equal(n.oldChannels, channels) || !slices.Equal(n.oldSteps, steps) {
		n = &naming{dim, channels, steps, k.channelsAfter(dim, channels), slices.Concat(steps, []string{k.name})}
		if dim <= mostKeptNames {
			k.last.Store(n)
		}
	}
	return n.channels, n.steps
}

func (k *kind) channelsAfter(dim int, old []string) []string {
	added := k.added(dim)
	if added == 0 {
		return old
	}
	names := append(make([]string, 0, dim+added), old...)
	for j := len(names); j < dim; j++ {
		names = append(names, "x"+strconv.Itoa(j+1))
	}
	taken := make(map[string]bool, dim+added)
	for _, name := range names {
		taken[name] = true
	}
	for j := range added {
		name := k.channel
		if k.suffix != "" {
			name = names[j] + k.suffix
		}
		for taken[name] {
			name += "'"
		}
		taken[name] = true
		names = append(names, name)
	}
	return names
}
