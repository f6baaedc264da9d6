package invert

// A Reason says why a method stopped, for programs to compare. [Result.Stop]
// says the same in a sentence. Later releases may add reasons.
type Reason string

// The reasons of a method that ran to its end.
const (
	// ClosedForm means that the method is a formula, with nothing to iterate.
	ClosedForm Reason = "closed form"
	// NoMovement means that the signature is that of a point.
	NoMovement Reason = "no movement"
	// IncrementOnly means that the signature has one level, or that the path moves in one direction.
	IncrementOnly Reason = "increment only"
	// ExactPolyline means that a polyline of few segments matches to rounding.
	ExactPolyline Reason = "exact polyline"
	// Converged means that a curve matches, and that the signature had numbers left over to confirm it.
	Converged Reason = "converged"
	// Underdetermined means that a curve matches, but that no numbers were left over to confirm it.
	Underdetermined Reason = "underdetermined"
	// NoiseLimit means that the fit is as tight as the input's noise allows.
	NoiseLimit Reason = "noise limit"
)

// The reasons of a search that gave the best that it had found.
const (
	// Stalled means that the tightest fit that was reached does not match.
	Stalled Reason = "stalled"
	// Overfitted means that every tight fit was far longer than a smooth one, which was returned.
	Overfitted Reason = "overfitted"
	// SegmentLimit means that no polyline of [Options.Segments] segments was found to fit better.
	SegmentLimit Reason = "segment limit"
	// BestFit means that no data was found to match through the steps, and that this came nearest.
	BestFit Reason = "best fit"
	// WorkLimit means that the search reached its own limit on work.
	WorkLimit Reason = "work limit"
	// TimeLimit means that [Options.Budget] ran out.
	TimeLimit Reason = "time limit"
)

// sentences holds the Result.Stop of each reason. Programs compare these too, so they must not change.
var sentences = map[Reason]string{
	ClosedForm:      "closed form",
	NoMovement:      "the signature shows no movement, as for a point or a path that exactly retraces itself",
	IncrementOnly:   "the signature holds nothing but the increment",
	ExactPolyline:   "a polyline matches to within the input's rounding",
	Converged:       "converged: matching more tightly no longer changes the path",
	Underdetermined: "converged, but only by using every number in the signature: other paths match as well",
	NoiseLimit:      "fitted as tightly as the input's noise allows",
	Stalled:         "the finest detail of the signature was not reached",
	Overfitted:      "every tighter fit that was found is a scribble, which the refine method would return",
	SegmentLimit:    "no polyline of that many segments was found to fit better",
	BestFit:         "no data was found that matches after those steps, and this fits best",
	WorkLimit:       "the limit on work was reached",
	TimeLimit:       "the time budget ran out",
}

// stopped returns a result that holds a reason and its sentence.
func stopped(reason Reason) Result { return Result{Reason: reason, Stop: sentences[reason]} }
