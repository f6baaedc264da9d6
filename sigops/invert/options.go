package invert

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/sigbook/sigbook/internal/parallel"
	"github.com/sigbook/sigbook/internal/stepname"
	"github.com/sigbook/sigbook/sigops"
	"github.com/sigbook/sigbook/sigops/invert/internal/restore"
	"github.com/sigbook/sigbook/sigops/lie"
)

// Options control an inversion. The zero value suits any signature.
//
// A closed form refuses Segments, Guess, Examples, Samples and to fit through steps.
// Any other option that the method has no use for gets a warning in the result.
type Options struct {
	// Method is the way to invert. The default is Auto.
	Method Method
	// Segments asks Auto and Refine for a polyline of exactly that many
	// segments. Zero finds the count if a short polyline fits exactly, and
	// otherwise gives a smooth curve.
	Segments int
	// Start is the point at which the path begins, which a signature does not
	// record. The default is the origin. With Restore it is the data's first point.
	Start []float64
	// Guess is a path for Refine to start from in place of insertion's, and one
	// more start for Auto. With Restore it is data from before the steps.
	Guess sigops.Path
	// Time is the channel, counted from 1, that is time: it may rise or fall, but never
	// turns back. Zero looks for one that is called "t" or "time", or that never turns back.
	// With Restore it says where a step put the time, which is otherwise last.
	Time int
	// Noise is the size of the input's errors, on the scale of Result.Residual.
	// The shuffle defect is taken if it is larger. A log-signature has no defect,
	// so this is the way to say that one is not exact. Every verdict allows for it.
	Noise float64
	// Basis says that the signature is the exponential of a log-signature that was read
	// in this basis. If another basis explains those values better, the result says so.
	Basis lie.Basis
	// Restore asks for the data as it was before its augmentations, in Result.Data.
	// The fit is then made through them, with the data's own points as the unknowns.
	// The steps are those that the signature remembers, unless Steps is given.
	Restore bool
	// Steps names the augmentations, in the order in which they were applied, as
	// [sigops.Path.Steps] does. It implies Restore.
	Steps []string
	// Points is how many points the data had before them. It implies Restore.
	// Zero finds the count if the signature shows it.
	Points int
	// Examples are paths like the one that is sought. Where the signature leaves the
	// path open, the result is the one most like them. With Restore they are data from
	// before the steps, and otherwise they have the signature's channels. An example
	// that remembers the first of the steps, such as pen-lift, goes on from there.
	Examples []sigops.Path
	// Samples is how many other paths that fit the signature to draw, into
	// Result.Samples. The same Seed draws the same ones.
	Samples int
	Seed    uint64
	// Budget is the most time to spend searching for each path, after which the
	// best so far is returned. Zero sets no limit on time: the work is then
	// counted in multiply-adds, and the result is the same on every run.
	Budget time.Duration
	// Workers is the most signatures that Batch inverts at once. Zero means
	// GOMAXPROCS. The results do not depend on it.
	Workers int
	// Progress, if not nil, is told by Invert how much of its limit on work
	// is spent, and by Batch how many signatures are done.
	Progress sigops.Progress
	// Symmetrize controls the method of that name, and Auto's start from it.
	Symmetrize SymmetrizeOptions
}

// check refuses options that suit no signature, spells the method and the steps
// as their constants, and sets Restore if it is implied.
func (o *Options) check() (err error) {
	if o.Method, err = ParseMethod(string(o.Method)); err != nil {
		return err
	}
	switch {
	case o.Segments < 0:
		return fmt.Errorf("the number of segments must be at least 1, or 0 to find it, not %d", o.Segments)
	case o.Segments > 0 && !o.Method.searches():
		return fmt.Errorf("the %s method chooses its own segments; only auto and refine take a number", o.Method)
	case o.Guess.Len() > 0 && !o.Method.searches():
		return fmt.Errorf("the %s method is a closed form; only auto and refine take a guess", o.Method)
	case o.Time < 0:
		return fmt.Errorf("the time channel is counted from 1, so it cannot be %d", o.Time)
	case !(o.Noise >= 0) || math.IsInf(o.Noise, 1):
		return fmt.Errorf("the noise must be a finite number, 0 or more, not %v", o.Noise)
	case o.Budget < 0:
		return fmt.Errorf("the time budget must not be negative, but is %v", o.Budget)
	case o.Points < 0:
		return fmt.Errorf("the number of points must be at least 1, or 0 to find it, not %d", o.Points)
	case o.Samples < 0:
		return fmt.Errorf("the number of samples must not be negative, but is %d", o.Samples)
	case (o.Samples > 0 || len(o.Examples) > 0) && !o.Method.searches():
		return fmt.Errorf("the %s method is a closed form; only auto and refine take examples or samples", o.Method)
	}
	if o.Steps, err = stepname.Parse(o.Steps...); err != nil {
		return err
	}
	o.Restore = o.Restore || len(o.Steps) > 0 || o.Points > 0
	for i, example := range o.Examples {
		if example.Len() == 0 {
			return fmt.Errorf("example %d (counted from 0) has no points", i)
		}
	}
	for c, value := range o.Start {
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return fmt.Errorf("channel %d of the starting point is %v", c+1, value)
		}
	}
	return errors.Join(parallel.CheckWorkers(o.Workers), o.Symmetrize.check())
}

// suit refuses options that do not fit a signature. It sets Steps to those that it
// remembers, if they are wanted and not given.
func (o *Options) suit(sig sigops.Tensor) error {
	if o.Restore && len(o.Steps) == 0 {
		o.Steps = sig.Steps()
	}
	dim, err := stepname.DataDim(sig.Dim(), o.Steps)
	if err != nil {
		return err
	}
	owner := "the signature"
	if len(o.Steps) > 0 {
		owner = "the data"
	}
	// The start and the guess may have the data's timestamps too.
	fits := func(channels int) bool {
		return channels == dim || (channels == dim+1 && slices.Contains(o.Steps, stepname.Timestamps))
	}
	switch {
	case len(o.Start) != 0 && !fits(len(o.Start)):
		return fmt.Errorf("the starting point has %d channels, but %s has %d", len(o.Start), owner, dim)
	case o.Guess.Len() > 0 && !fits(o.Guess.Dim()):
		return fmt.Errorf("the guess has %d channels, but %s has %d", o.Guess.Dim(), owner, dim)
	case o.Time > sig.Dim():
		return fmt.Errorf("time cannot be channel %d: the signature has %d", o.Time, sig.Dim())
	case (len(o.Steps) > 0 || o.Points > 0) && !o.Method.searches():
		return fmt.Errorf("the %s method is a closed form; only auto and refine fit the data's own points", o.Method)
	case (len(o.Steps) > 0 || o.Points > 0) && o.Segments > 0:
		return errors.New("the steps and the Points option fix the segments: leave out the Segments option")
	case o.Points > restore.MaxValues/dim:
		return fmt.Errorf("%d points are too many to fit: the most is %d", o.Points, restore.MaxValues/dim)
	}
	return o.checkMemory(sig)
}

// ignored returns a warning for each option that is set, and that Invert has no
// use for with this method.
func (o *Options) ignored() []string {
	var warnings []string
	warn := func(option, users string) {
		warnings = append(warnings, fmt.Sprintf("the %s method ignores the %s: only %s", o.Method, option, users))
	}
	if o.Time > 0 && !o.Method.searches() && o.Method != Series {
		warn("Time option", "auto, refine and series use it")
	}
	if o.Budget > 0 && !o.Method.searches() {
		warn("Budget option", "auto and refine use it")
	}
	if o.Symmetrize != (SymmetrizeOptions{}) && o.Method != Auto && o.Method != Symmetrize {
		warn("Symmetrize options", "symmetrize and auto use them")
	}
	return warnings
}

// ignoredBySource is ignored for FromSource, which always symmetrizes.
func (o *Options) ignoredBySource() []string {
	method, err := ParseMethod(string(o.Method))
	var warnings []string
	for _, option := range []struct {
		name string
		set  bool
	}{
		{"Method", err != nil || (method != Auto && method != Symmetrize)},
		{"Segments", o.Segments != 0},
		{"Guess", o.Guess.Len() > 0},
		{"Time", o.Time != 0},
		{"Noise", o.Noise != 0},
		{"Budget", o.Budget != 0},
		{"Restore", o.Restore},
		{"Steps", len(o.Steps) > 0},
		{"Points", o.Points != 0},
		{"Examples", len(o.Examples) > 0},
		{"Samples", o.Samples != 0},
	} {
		if option.set {
			warnings = append(warnings, fmt.Sprintf("symmetrizing a source ignores the %s option", option.name))
		}
	}
	return warnings
}
