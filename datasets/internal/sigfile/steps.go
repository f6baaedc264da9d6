package sigfile

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/datasets/internal/raw"
	"github.com/sigbook/sigbook/internal/stepname"
)

// NoSteps in place of the steps' names says that there were none.
const NoSteps = "none"

// ParseSteps is stepname.Parse, but for NoSteps it gives an empty list that is not nil.
func ParseSteps(names []string) ([]string, error) {
	if len(names) == 1 && strings.EqualFold(names[0], NoSteps) {
		return []string{}, nil
	}
	return stepname.Parse(names...)
}

// SettleSteps takes the given steps, or else the recorded ones, or else if guess is set those
// that the channels' names show. Until then nil steps are unknown, and an empty list says none.
func (c *Content) SettleSteps(given []string, guess bool, notes *raw.Notes) error {
	switch {
	case given != nil:
		if _, err := stepname.DataDim(c.Dim, given); err != nil {
			return fmt.Errorf("the steps of --augment (SignatureOptions.Steps) do not fit %v: %w", c.Shape, err)
		}
		if c.Steps != nil && !slices.Equal(c.Steps, given) {
			notes.Add("took the steps %s, though the file records %s", spell(given), spell(c.Steps))
		}
		c.Steps = given
	case c.Steps == nil && guess:
		c.guessSteps(notes)
	}
	if len(c.Steps) == 0 {
		c.Steps = nil
	}
	return nil
}

func spell(steps []string) string {
	if len(steps) == 0 {
		return NoSteps
	}
	return strings.Join(steps, ",")
}

func (c *Content) guessSteps(notes *raw.Notes) {
	c.Steps = stepsOfNames(c.Channels)
	if c.Steps == nil {
		return
	}
	for i, step := range c.Steps {
		if step == stepname.Time && !c.mayBeEvenTime(i) {
			c.Steps[i] = stepname.Timestamps
		}
	}
	notes.Add("guessed the steps %s from the channels' names, which cannot show %s, %s or uneven times; "+
		"if the steps were others, name them all with --augment (SignatureOptions.Steps)",
		spell(c.Steps), stepname.Basepoint, stepname.Cumsum)
}

// mayBeEvenTime reports whether the channel that step i added rises by 1, as that of the time step does.
func (c *Content) mayBeEvenTime(i int) bool {
	// The tolerance leaves room for signatures that were perturbed, or that a model drew.
	const tolerance = 0.25
	if slices.Contains(c.Steps[i:], stepname.Invisibility) {
		return true // every channel ends at 0
	}
	channels, _ := stepname.DataDim(c.Dim, c.Steps[i:]) // the names showed that they fit
	// In every basis a row starts with the increments.
	return slices.ContainsFunc(c.Rows, func(row []float64) bool { return math.Abs(row[channels]-1) < tolerance })
}

// stepsOfNames returns the steps that would have added the last of these channels.
func stepsOfNames(names []string) []string {
	var steps []string
	for len(names) > 1 {
		step := lastStep(names)
		if step == "" {
			break
		}
		steps = slices.Insert(steps, 0, step)
		before, _ := stepname.DataDim(len(names), steps[:1]) // lastStep saw that it fits
		names = names[:before]
	}
	return steps
}

// lastStep returns the step whose names end the list, or "". Package augment gives those names,
// with primes after any that was taken.
func lastStep(names []string) string {
	bare := func(name string) string { return strings.TrimRight(name, "'") }
	originals, copies := names[:len(names)/2], names[len(names)/2:]
	copiedWith := func(suffix string) bool {
		return slices.EqualFunc(originals, copies, func(original, copied string) bool {
			return bare(copied) == original+suffix
		})
	}
	last := bare(names[len(names)-1])
	switch {
	case copiedWith("_lag"):
		return stepname.LeadLag
	case copiedWith("_lead"):
		return stepname.LagLead
	case last == "t":
		return stepname.Time
	case last == "visible":
		return stepname.Invisibility
	case last == "pen":
		return stepname.PenLift
	}
	return ""
}
