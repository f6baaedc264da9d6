package restore

import (
	"github.com/sigbook/sigbook/sigops/invert/internal/fit"
	"github.com/sigbook/sigbook/sigops/invert/internal/search"
)

// Limits. Work is in multiply-adds, of which one core does several billion a second.
const (
	// MaxValues is the most points times channels of data. Finding a grid costs its square.
	MaxValues = 10_000
	// MaxStrokes is the most strokes that are sought in data on a grid.
	MaxStrokes = 7
	// MaxWork is that of basin hopping in one model.
	MaxWork = 1e10
	// evenTimesWork is spent on even timestamps before they are freed.
	evenTimesWork = 1e9
	// heldMatrices is about how many matrices of words by increments are alive at once.
	heldMatrices = 6
)

// Misfits, in the scaled channels.
const (
	// HighNoise is that past which the input's errors are more than rounding.
	HighNoise = search.HighNoise
	// Data fits exactly within exactMisfit, or roundingMargin times the input's errors.
	exactMisfit, roundingMargin = 1e-11, 3
	// Data matches in the balanced channels within narrowMatch. A fit there
	// is kept if it multiplies the misfit by narrowGain.
	narrowMatch, narrowGain = 1e-6, 0.1
	// narrowWork is the most that is spent there on other minima.
	narrowWork = MaxWork / 4
	// rounding is the least relative error of a coefficient.
	rounding = 1e-15
)

// The seed depends on the scaled signature's first seedWords values, to the nearest seedRounding.
const seedWords, seedRounding = 16, 1e-3

// Scales and words.
const (
	// unitSpanTolerance is how near to 1 a channel's increment must be to mark it as time.
	unitSpanTolerance = 1e-9
	// A channel's width after a jump is read from that many moments. Its scale is scalePerWidth times it.
	widthMoments, scalePerWidth = 4, 2
	// A word that a jump makes larger than swampedSize is left out.
	swampedSize = 1e3
	// A problem has about wordsPerUnknown words for each unknown, within these bounds.
	wordsPerUnknown, minWords, maxWords = 3, 128, 2048
	// minSpare is how many more words than unknowns it takes to tell exact data from near misses.
	minSpare = 2
	// A singular value under rankTolerance times the largest counts as zero.
	rankTolerance = 1e-13
	// Rounding swamps data whose coordinates are under smallStep, and in doubt by swampedShare of that.
	smallStep, swampedShare = 0.1, 1e-3
)

// Priors.
const (
	// walkSize is the deviation of a random walk's end, over its channel's scale.
	walkSize = 0.5
	// startReach is the deviation of a first point that is fitted, over the channel's increment or scale.
	startReach = 2
	// timeJitter is about the deviation of a step of time, over the mean step.
	timeJitter = 0.5
	// A smooth channel has cosinesPerWord cosines for each of its share of words, and at least minCosines.
	cosinesPerWord, minCosines = 2, 32
	// The textures have sizes from largestSize down to smallestSize, each sizeStep times the next.
	largestSize, smallestSize, sizeStep = 4.0, 2e-3, 2
)

// A curve is thought less likely to be rough than smooth, by this log of a ratio for each unit of smoothness.
const curveSmoothOdds = 2

var smoothnesses = []float64{0, 1, 2}

// One descent.
const (
	// firstStartSize is the deviation of the first start's coordinates, but for lead-lag.
	firstStartSize = 0.1
	// The prior's weight in the loose fit, in the rounds of the continuation, and after them.
	looseWeight, tightWeight, lastWeight = 3e-2, 3e-3, 1e-4
	// The whitening's floor begins at firstFloor, and is multiplied by floorFall while it is over leastFloor.
	firstFloor, floorFall, leastFloor = 0.1, 0.05, 1e-6
	// Long data is close to its lag, and the words that tell them apart need the floor thinFloor.
	longPoints, thinFloor = 50, 1e-10
	// whiteningSpread is the deviation of the coordinates among which a whitening is estimated.
	whiteningSpread = 0.5
	// A step of time may fall by timeRounding times the span. One that is mended has
	// leastTimeShare of the mean step.
	timeRounding, leastTimeShare = 1e-9, 0.1
)

var (
	looseFit = fit.Settings{MaxIterations: 15, MinGain: 0.02}
	tightFit = fit.Settings{MaxIterations: 20, MinGain: 0.01}
	lastFit  = fit.Settings{MaxIterations: 40, MinGain: 0.002}
	hopFit   = fit.Settings{MaxIterations: 10, MinGain: 0.03}
)

// Basin hopping.
const (
	// The whitening's floor is hopFloor, or hopNoiseMargin times the noise.
	hopFloor, hopNoiseMargin = 1e-3, 10
	// A hop fits the best of editsPerHop edits.
	editsPerHop = 4
	// A round ends after maxIdleHops hops that do not multiply the cost by hopGain, or at hopMisfit.
	maxIdleHops, hopGain, hopMisfit = 30, 0.97, 1e-10
	// The search ends when agreeing rounds are within sameCost times the least cost.
	agreeing, sameCost = 5, 1.02
	// On a misfit under nearMiss, it takes agreeingOnNearMiss rounds.
	nearMiss, agreeingOnNearMiss = 1e-2, 30
	// A minimum within rivalMisfit times the least misfit may as well be the right one.
	rivalMisfit = 10
	// Other matches are sought from otherMatchTries random starts, with otherMatchWork for the hops of each.
	otherMatchTries, otherMatchWork = 3, 1e8
)

// Finding the number of points.
const (
	// Dense data has denseUnknownsPerWord unknowns for each word, up to maxDenseUnknowns,
	// in a number of steps within these bounds.
	denseUnknownsPerWord, maxDenseUnknowns = 2, 512
	minDenseSteps, maxDenseSteps           = 20, 128
	// No guess has more than maxGuessedPoints, or than maxGuessedValues in all its channels.
	maxGuessedPoints, maxGuessedValues = 512, 1024
	// It has room to match, so denseWork is enough for it. Another number of points
	// takes its place if that multiplies the misfit by betterCount.
	denseWork, betterCount = 3e8, 0.5
	// The scan of counts goes up to maxCountedPoints, and takes countWork for each channel
	// up to countWorkChannels.
	maxCountedPoints, countWork, countWorkChannels = 42, 1e10, 4
	// A point lies on the line between its neighbours within straightBend of each channel's scale.
	straightBend = 1e-7
	// Counts up to hoppedPoints, and all under lead-lag, get basin hopping at once:
	// hopWorkPerUnknown times the square of the unknowns.
	hoppedPoints, hopWorkPerUnknown = 6, 1e7
	// Then the retriedCounts likeliest get retryWork each.
	retriedCounts, retryWork = 3, 1e9
	// The skeleton is read to skeletonDepth, from strokeStarts starts for each number of strokes.
	skeletonDepth, strokeStarts = 6, 6
)

// denseFactors multiply the number of points of dense data, in the order in which they are tried.
var denseFactors = []float64{1, 4, 0.25, 16, 0.5}

// The posterior.
const (
	// noiseMargin allows for errors that are larger in some words than in others.
	noiseMargin = 2
	// The misfit of a local minimum understates how far off it is. It counts unfinishedMargin times
	// over if the search was cut short, and swampedMargin times if rounding would hide a better one.
	unfinishedMargin, swampedMargin = 10, 100
	// A direction whose gain is under leastGain times the noise tells nothing.
	leastGain = 0.01
	// covarianceJitter is the share of each variance that is added against rounding.
	covarianceJitter = 1e-13
	// Priors are weighed by the evidence of at most evidenceDirections directions.
	evidenceDirections = 64
	// rivalDraws is how many draws measure the uncertainty.
	rivalDraws = 16
	// A step under pauseShare of the data's length repeats a point.
	pauseShare = 1e-7
)

// Samples.
const (
	// A sample has sampleTries tries. Under lead-lag the first freshTries are drawn from the
	// prior. Each other reaches sampleShrink times as far as the one before.
	sampleTries, freshTries, sampleShrink = 12, 4, 0.7
	// It must fit within sampleMisfit, or sampleMargin times as well as the outcome.
	sampleMisfit, sampleMargin = 1e-7, 1.5
	// One within nearMisfit is worth finishing.
	nearMisfit = 1e-3
)

// Reading data off a free-form path.
const (
	// The jump from a basepoint ends where the path strays from a line by jumpTolerance of its size.
	jumpTolerance = 0.005
	// The pen is up where it is over half its greatest height, if that is at least leastPenHeight.
	leastPenHeight = 0.25
	// The data is fitted in at most curvePoints points, unless more are asked for.
	curvePoints = 96
	// The points of samples are doubled until they can match, up to maxSamplePoints.
	maxSamplePoints = 256
	// It matches within curveMisfit.
	curveMisfit = 3e-6
	// A fit may multiply its length by at most matchedGrowth, or unmatchedGrowth if it does not match.
	matchedGrowth, unmatchedGrowth = 1.8, 1.2
	// Its prior is a random walk of curveSize, whose start has curveStartShare of the usual deviation.
	curveSize, curveStartShare = 0.25, 0.1
)

// Examples.
const (
	// They are compared with the signature at the deepest level that has at most featureWords words in all.
	featureWords = 128
	// A word is taken to vary among them by at least leastDeviation of its mean.
	leastDeviation = 1e-3
	// Each of the centres nearest examples gives a Gaussian, fitted to its neighbours nearest ones.
	centres, neighbours = 16, 20
	// A Gaussian is stretched and sheared with the deviation exampleShear.
	exampleShear = 0.03
	// Fits are averaged whose shapes, of unit norm, lie within about consensusWidth.
	consensusWidth = 0.25
	// A curve has a point for each word, within these bounds.
	minExamplePoints, maxExamplePoints = 32, 64
	// The examples do not suit if the fit's squared coordinates are over implausible for each word.
	implausible = 9
	// A fit whose log evidence is within rivalEvidence of the best may as well be the right one.
	rivalEvidence = 3
)

// exampleTexture is added to every Gaussian.
var exampleTexture = texture{smoothness: 1, size: 0.1}

// Undoing an invisibility reset.
const (
	// The channel "visible" must fall by 1 within fallTolerance.
	fallTolerance = 0.5
	// The deepest level is kept if the cancellation costs the one under it less than cancellationTolerance.
	cancellationTolerance = 1e-10
)
