package invert

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sigbook/sigbook/sigops"
)

// A Method is a way of inverting a signature.
type Method string

// The methods.
const (
	// Auto starts from every method that applies, refines, and keeps the
	// simplest path that matches.
	Auto Method = "auto"
	// Symmetrize is the procedure of Lyons and Xu.
	Symmetrize Method = "symmetrize"
	// Insertion is the method of Chang and Lyons.
	Insertion Method = "insertion"
	// Axis is exact for paths that move along one axis at a time.
	Axis Method = "axis"
	// Monotone is for paths in which no channel turns back.
	Monotone Method = "monotone"
	// Series is a closed form for paths that have time as a channel.
	Series Method = "series"
	// Refine fits a polyline to the signature by least squares.
	Refine Method = "refine"
)

// Methods returns every method, the default first.
func Methods() []Method { return []Method{Auto, Refine, Insertion, Symmetrize, Axis, Monotone, Series} }

// searches reports whether the method iterates. The others are closed forms.
func (m Method) searches() bool { return m == Auto || m == Refine }

// ParseMethod returns the method of that name, in any letter case. No name means Auto.
func ParseMethod(name string) (Method, error) {
	method := Method(strings.ToLower(name))
	if name == "" {
		method = Auto
	}
	if !slices.Contains(Methods(), method) {
		names := strings.Trim(fmt.Sprint(Methods()), "[]")
		return "", fmt.Errorf("there is no method %q; the methods are %s", name, names)
	}
	return method, nil
}

// A Verdict says whether the signature of a reconstruction matches the input.
type Verdict string

// The verdicts.
const (
	Matched   Verdict = "matched"
	Unmatched Verdict = "unmatched"
)

// A Result is a reconstructed path, how it was reached, and how well it fits.
type Result struct {
	// Path is the reconstruction. It starts at the origin unless a starting
	// point was given. If data was restored, it is that data after the steps.
	Path sigops.Path
	// Method is the method that produced Path.
	Method Method
	// Verdict is judged from the signature alone.
	Verdict Verdict
	// Residual is sigops.Residual between the input and the signature of Path,
	// and ResidualByLevel holds its parts from level 1 up.
	Residual        float64
	ResidualByLevel []float64
	// ShuffleDefect is how far the input is from satisfying the shuffle
	// identities, on the scale of Residual. It is at rounding level for the
	// signature of a path.
	ShuffleDefect float64
	// Uncertainty estimates, from the signature alone, how far Path is from the path that
	// the signature came from, on the scale of [sigops.ReconstructionError]: as a share of
	// the path's size. If data was restored, it is that of Data.
	Uncertainty float64
	// Spread says where the uncertainty lies. For each point of Path, it is about how far
	// from there the original may run, in the path's own units.
	Spread []float64
	// Data is what Path was before its augmentations. It is empty without [Options.Restore].
	Data Data
	// Samples are the other paths that [Options.Samples] asked for.
	Samples []Sample
	// Stop says why the method stopped, in a sentence, and Reason says it as a
	// constant for programs to compare.
	Stop   string
	Reason Reason
	// Stages are the paths that were tried on the way, in order.
	Stages []Stage
	// Symmetrization holds the steps of Lyons and Xu's procedure, if it ran.
	Symmetrization *Symmetrization
	// Warnings are grounds to doubt the result, and options that the method
	// ignored, a sentence each.
	Warnings []string
}

// Data is a series or a drawing as it was before any augmentation.
type Data struct {
	// Path holds the data's own channels, with their names. If a step added time, that
	// is its last channel, unless [Options.Points] was given and the time is even.
	Path sigops.Path
	// Strokes holds the index of each stroke's first point, if the steps include pen-lift.
	Strokes []int
	// Spread is [Result.Spread] for the points of this Path. Only a Result's own Data has it.
	Spread []float64
}

// A Sample is one of the many paths that fit a signature.
type Sample struct {
	// Path, Data, Residual and Verdict are as in a Result.
	Path     sigops.Path
	Data     Data
	Residual float64
	Verdict  Verdict
}

// A Stage is one path on the way to a Result.
type Stage struct {
	// Name says what was done, such as "insertion" or "tighten".
	Name string
	// Path is the path after this stage.
	Path sigops.Path
	// Data is what Path was before its augmentations, at the stages that fit through them.
	Data Data
	// Residual is that of Path against the input.
	Residual float64
	// Chosen marks the stages that led to the result.
	Chosen bool
}
