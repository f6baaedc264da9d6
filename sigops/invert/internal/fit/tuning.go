package fit

// The solver's own tuning values. What a caller chooses is in package search's tuning.go.
const (
	// Damping, by Marquardt's rule. The gain ratio is the cost that a step saves over
	// the saving that the linear model predicted.

	// firstDamping is the first step's, as a share of the squared misfit.
	firstDamping = 0.1
	// A gain ratio over goodGain divides the damping by dampingFall. One under
	// poorGain multiplies it by dampingRise.
	goodGain, dampingFall = 0.7, 5
	poorGain, dampingRise = 0.3, 2
	// A step that saves nothing is tried again, up to maxRetries times, with the
	// damping multiplied by retryRise.
	maxRetries, retryRise = 12, 4
	// A retry's damping is at least retryDamping times the cost, and at least minDamping.
	retryDamping, minDamping = 0.01, 1e-18
	// Retries end when the predicted saving is this share of what Settings.MinGain asks for.
	negligibleGain = 1e-3
	// Geodesic acceleration corrects a step up to maxCorrections times, or until its
	// gain ratio is over correctedGain.
	maxCorrections, correctedGain = 3, 0.8
	// In a narrow valley there are up to narrowCorrections. There a step that would multiply the
	// cost by wildGrowth multiplies the damping by wildRise.
	narrowCorrections, wildGrowth, wildRise = 8, 10, 8

	// The dual equations are the cheaper with fewer than dualRatio words for each unknown.
	dualRatio = 0.8

	// The sample from which a Whitening is estimated.

	// It has this many neighbours of the line, each of which differs from it by that
	// many random cosines in each channel.
	neighbours, neighbourCosines = 4, 8
	// A neighbour has half as many unknowns as there are words, but at least
	// minNeighbourSegments. It strays as if the line's radius were at least minRadius.
	minNeighbourSegments, minRadius = 24, 0.3
	// In a Family, the neighbours together have rankMargin times as many modes as there
	// are words, but there are at most maxMemberNeighbours of them.
	rankMargin, maxMemberNeighbours = 2, 16
	// A variance under this share of the largest is mostly rounding.
	resolvedVariance = 1e-15
	// If rounding leaves a covariance with no Cholesky factor, jitter is added to its
	// diagonal: firstJitter, then jitterRise times more, up to maxJitters times.
	firstJitter, jitterRise, maxJitters = 1e-16, 4, 60

	// spikeWidth is about how far the two sides of a spike are expected to part.
	spikeWidth = 0.03

	// The Meter's prices, in multiply-adds, of work that is not a matrix product.

	// For each word, a value costs valueWork for each segment, plus valueOverhead.
	valueWork, valueOverhead = 20, 1000
	// For each word, a Jacobian costs slopeWork for each unknown, plus slopeOverhead.
	slopeWork, slopeOverhead = 50, 4000
	// An entry of a Mode costs sparseWork, since it is not vectorized.
	sparseWork = 10
	// An n by n Cholesky factor costs n³/6, plus choleskyOverhead for each entry.
	choleskyOverhead = 40
)
