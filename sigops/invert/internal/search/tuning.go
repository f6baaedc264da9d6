package search

import "github.com/sigbook/sigbook/sigops/invert/internal/fit"

// Every tuning value of the search, stage by stage. The solver's are in package fit's
// tuning.go. Lengths are in units of the signature's LengthEstimate, and misfits and
// noise on the scale of sigops.Residual. The values are empirical: judge a change to
// one by bench/inversion.

// The schedules.
var (
	// How long the solver goes on.

	// screening only ranks rival lines.
	screening = fit.Settings{MaxIterations: 5, MinGain: 0.01}
	standard  = fit.Settings{MaxIterations: 20, MinGain: 0.01}
	precise   = fit.Settings{MaxIterations: 30, MinGain: 0.005}
	// narrow is for the polish, whose light penalty leaves a narrow valley.
	narrow = fit.Settings{MaxIterations: 30, MinGain: 0.003, Narrow: true}
	// exactOnly gives up early: a fit that will be exact gains much in each iteration.
	exactOnly = fit.Settings{MaxIterations: 25, MinGain: 0.03}

	// tightening has the rounds of the continuation, and polishing those of the polish.
	// The whitening grows more local as the line grows more certain. In the polish the
	// weight falls too, so the floor may rise while floor × weight goes on falling.
	tightening = []round{
		{floor: 1, ceiling: 1, spread: 0.3, weight: 3e-3},
		{floor: 7e-2, ceiling: 1, spread: 0.2, weight: 3e-3},
		{floor: 5e-3, ceiling: 1, spread: 0.15, weight: 3e-3},
		{floor: 3e-4, ceiling: 1, spread: 0.15, weight: 3e-3},
		{floor: 2e-5, ceiling: 1, spread: 0.15, weight: 3e-3},
	}
	polishing = []round{
		{floor: 1e-6, ceiling: 0.1, spread: 0.05, weight: 3e-3, required: true, doubles: true},
		{floor: 2e-7, ceiling: 0.1, spread: 0.05, weight: 3e-4, required: true},
		{floor: 3e-7, ceiling: 0.1, spread: 0.05, weight: 3e-5, doubles: true},
		{floor: 3e-5, ceiling: 0.1, spread: 0.05, weight: 3e-7},
	}

	// projectionDampings has the damping of each step of the projection.
	projectionDampings = []float64{1e-4, 1e-6, 1e-8, 1e-10, 1e-12}
)

// The limits and thresholds.
const (
	// Limits on work, in multiply-adds.

	// MaxWork is the work after which no new round is begun.
	MaxWork = 1e11
	// A multistart tries no more starts after startsWork of its own, and the attempt that
	// begins after restartsWork is its last.
	startsWork, restartsWork = MaxWork / 100, MaxWork / 25
	// No spike, jump or other extra is tried after optionalWork, but basin hopping may add hopsWork.
	optionalWork, hopsWork = MaxWork / 5, MaxWork / 30
	// iterationWork is the most for the equations of one iteration.
	iterationWork = 5e8

	// Limits on size.

	// The first problem has up to firstWords Lyndon words, but takes firstDepth levels
	// if it can, since fewer give no idea of a path's shape.
	firstWords, firstDepth = 250, 4
	// Up to whitenedWords the residuals are whitened. No more than maxWords are fitted.
	// A noisy tensor is fitted at every word of the levels that have up to noisyWords.
	whitenedWords, maxWords, noisyWords = 1000, 10000, 2100
	// A curve has up to maxSegments, and up to maxUnpolishedSegments before the polish.
	maxSegments, maxUnpolishedSegments = 200, 100
	// heldJacobians is how many matrices of a Jacobian's size are alive at once.
	heldJacobians = 6

	// The penalty, and the loose fit.

	// These are the Bend and HuberScale of the penalty on a curve, and a loose fit's Weight.
	bend, huberScale, looseWeight = 0.02, 10, 0.01
	// A loose fit has looseUnknowns for each word, within these numbers of segments.
	looseUnknowns, minLooseSegments, maxLooseSegments = 1.1, 24, 64
	// In a large problem it begins with this many, and doubles them.
	coarsest = 8
	// A perturbation is a sum of this many cosines in each channel.
	perturbationCosines = 6
	// Every start is perturbed by startPerturbation, since a straight line or a point may
	// be a saddle of the cost. A restart is perturbed by its own length, but by at least
	// restartPerturbation.
	startPerturbation, restartPerturbation = 0.02, 2

	// The continuation and its restarts. Growth is a cost divided by an earlier energy or cost.

	// Without whitening, the normal equations cannot resolve a weight under minPlainWeight.
	minPlainWeight = 1e-7
	// A fit is close if its cost is under closeCost times its own energy. A series gives up
	// its even grid at evenGridCost times.
	closeCost, evenGridCost = 1.05, 3
	// There are up to maxAttempts. One in restartCycle begins from the best loose fit so
	// far, with other random numbers, and the rest from a perturbed one.
	maxAttempts, restartCycle = 9, 3
	// Two continuations agree if their costs differ by less than this share.
	agreement = 0.05
	// A continuation that grew by suspectGrowth needs another to agree with it. A line
	// longer than suspectLength has much that cancels, and so many rivals: it needs two.
	suspectGrowth, suspectLength = 1.3, 3
	// A signature that is deeper than shapeDepth is first searched at that depth. The result is
	// given up if it grew by tangledGrowth, and doubted if the other levels make it grow by deeperGrowth.
	shapeDepth, tangledGrowth, deeperGrowth = 8, 2.5, 1.15
	// A line is confirmed if over confirmingWords were still unresolved in some round,
	// and it has since grown by less than confirmedGrowth.
	confirmingWords, confirmedGrowth = 20, 1.25
	// A line that is longer than wildLength, and grew by wildGrowth, is never confirmed.
	wildLength, wildGrowth = 4.5, 2

	// Spikes.

	// They are tried after this much growth in a round of each stage.
	tighteningGrowth, polishingGrowth, noisyGrowth = 1.08, 1.3, 1.2
	// In the polish the energy alone must also have grown by wiggleGrowth.
	wiggleGrowth = 1.02
	// They are not tried if words × unknowns is over maxSpikeJacobian.
	maxSpikeJacobian = 60000
	// Each pass rates ratedSpikes at random, and fits the best fittedSpikes.
	ratedSpikes, fittedSpikes = 96, 3
	// A spike's reach is between these shares of the line's length.
	minReach, maxReach = 0.03, 0.3
	// Two spikes are alike if they are within alikeDistance, as a share of the line, and
	// the cosine between them is over alikeCosine.
	alikeDistance, alikeCosine = 0.125, 0.5
	// A pass's line is kept if its cost is under keptCost of the best so far. The pass
	// has failed unless it is under successCost.
	keptCost, successCost = 0.98, 0.97
	// The passes end after maxPasses, or after maxFailures in a row.
	maxPasses, maxFailures = 6, 2

	// The polish, and the ending.

	// The polish aims at a misfit of polishGoal, or noiseShare of the noise.
	polishGoal, noiseShare = 1e-8, 0.1
	// More segments are worth a fit only if they are at least minRefinement times as many.
	minRefinement = 1.5
	// A line overfits if it has overfitGrowth times the energy or length of an earlier
	// one, and is further from it than overfitDistance, as a reconstruction error.
	// A smooth fallback with a residual over uselessResidual explains nothing, and is not used.
	overfitGrowth, overfitDistance, uselessResidual = 2, 0.25, 0.9
	// The projection aims at projectionGoal. No step may move the increments by more than
	// maxProjection of the length.
	projectionGoal, maxProjection = 1e-10, 0.01
	// A residual under goodResidual needs no deeper levels. One over matchedResidual does
	// not match, unless it is within noiseMultiple times the noise.
	goodResidual, matchedResidual, noiseMultiple = 1e-6, 1e-5, 10
	// Noise under roundingNoise is only rounding.
	roundingNoise = 1e-11

	// Exact polylines.

	// Their residuals are whitened with this floor, ceiling and spread.
	cornerFloor, cornerCeiling, cornerSpread = 0.01, 1, 0.4
	// The floor, and the residual that deeper levels may have, are at least cornerNoise
	// times the noise. That residual may also be deeperRounding times the tolerance.
	cornerNoise, deeperRounding = 100, 1e4
	// exactMisfit is what rounding leaves for a line of length 1.
	exactMisfit = 1e-13
	// A polyline must fit elbowRatio times worse with a segment less. Those inscribed in
	// a smooth curve improve only gradually.
	elbowRatio = 1e3
	// An outline has at most maxCornerShare of the curve's segments. The best triedCounts
	// are fitted, each also with spareSegments, which help a poor outline.
	maxCornerShare, triedCounts, spareSegments = 0.6, 3, 2
	// Vertices are inserted one at a time up to maxGrownSegments, each the best of growTries.
	maxGrownSegments, growTries = 8, 3
	// A new vertex is moved off its segment by between these shares of the line's length.
	minKink, maxKink = 0.02, 0.3

	// A given number of segments.

	// Basin hopping makes up to maxHops, each with the best of hopTries new vertices.
	maxHops, hopTries = 150, 2
	// An approximation's weight falls by approximationFall in each round, to
	// minApproximationWeight, unless the line grows approximationGrowth times longer.
	approximationFall, minApproximationWeight, approximationGrowth = 10, 1e-9, 1.2

	// Noisy tensors.

	// HighNoise is the noise above which every word is fitted, and no detail is sought.
	HighNoise = 1e-4
	// meanNoise is about the shuffle defect of the mean of a class of like paths.
	meanNoise = 0.05
	// The penalty's weight is weightPerNoise times the noise, up to a knee. From there it
	// is weightKnee + weightSlope·noise, since a heavier one would only shrink the path.
	weightPerNoise, weightKnee, weightSlope = 3, 0.1, 0.05
	// The weight begins at firstNoisyWeight or more, and falls by noisyFall in each round.
	firstNoisyWeight, noisyFall = 0.03, 5
	// These are the penalty's Bend, and the segments of a curve and of a series.
	noisyBend, noisySegments, noisySeriesSegments = 0.01, 32, 48
	// A misfit over collapsedMisfit, and far beyond the noise, means that thin loops
	// have collapsed, and calls for a restart.
	collapsedMisfit = 0.3

	// Series.

	// A series has seriesUnknowns for each word, in at least minSeriesSegments.
	seriesUnknowns, minSeriesSegments = 2, 48
	// No increment of time is under minTimeShare of the mean. One under −timeRounding turns back.
	minTimeShare, timeRounding = 1e-7, 1e-9
	// A jump takes one segment in jumpDivisor, and is kept if its cost is under jumpCost
	// of that without.
	jumpDivisor, jumpCost = 4, 0.8
	// Up to doubtfulDepth a channel that turns back often passes for time. A free curve
	// is taken if it is under freeLength times as long as the series.
	doubtfulDepth, freeLength = 4, 0.7
)
