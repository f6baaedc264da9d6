// Package restore finds the data behind the signature of an augmented path.
//
// # The model
//
// Every built-in step is affine in the data, once the number of points and the strokes are
// fixed. So the increments of the augmented path are x = A·v + b, for v the data's first
// point and increments. That map is a grid. A prior makes the data Gaussian, v = mean + L·z
// with z standard normal, and each local fit minimizes
//
//	cost(z) = ‖W·r(x)‖² + weight²·‖z‖²
//
// with the residuals r and the whitening W of package search. The channels are scaled, but
// not mixed, so that time stays a channel. The thresholds are all in tuning.go.
//
// Three steps are not fitted. Leading cumulative sums are undone by differences. A last
// invisibility reset is undone exactly, by [BeforeInvisibility]. And a basepoint after time
// is a jump that no word beginning with time can see, so time is the first letter of the
// Lyndon words, and a distant start costs no digits.
//
// # Series
//
// [Search.Series] is for steps that tie the signature to the data's points.
//
//  1. Layout. The channels that hold no data, such as time and its lag, depend only on the
//     number of points and on the strokes. Where they show those, they are read first.
//  2. Descent ("refine", "tighten"). A loose fit under a random walk's prior, and then a
//     continuation with a falling floor, as in package search. If the unknowns outnumber
//     the words, this ends in a match.
//  3. Basin hopping ("hop") [1]. With fewer unknowns than words, the descent often ends in
//     a local minimum, in which some steps are out of order. A hop swaps or moves steps and
//     fits again. Rounds from random starts go on until one matches, or several agree.
//  4. Noise ("allow for noise"). A misfit that is left is taken for noise, and sets the
//     weight of the prior in a last fit to every word.
//  5. Narrow data ("sharpen"). [Search.Sharpen] fits a match again in the balanced channels,
//     where the width of a steady trend or a slanted stroke counts as much as its length.
//
// If the number of points is not given, each is tried in turn ("count the points"), from a
// dense fit that has the data's outline. A match counts as exact only if the Jacobian on a
// longer grid has a greater rank than there are unknowns, so that spare words confirm it.
//
// # Curves
//
// Without time or lead-lag the points do not show. The data is read off a free-form path
// ([Recipe.ReadOff]), and [Search.Curve] fits it again with the jump and the gaps as they
// must be.
//
// # Uncertainty and samples
//
// About a solution the signature is nearly linear, so a Gaussian prior has a Gaussian
// posterior: Laplace's approximation [2]. The priors are textures of several sizes and
// smoothnesses, each weighted by its evidence. [Search.Rivals] draws from that mixture, and
// adds the other minima that the search met. [Search.Samples] moves each draw to the
// nearest data that fits, as in randomize-then-optimize [3].
//
// # Examples
//
// [Search.Like] takes the examples whose signatures are nearest. The neighbours of each in
// shape give a Gaussian, under which the signature is fitted. The fits are averaged about
// the one that has the most evidence near it, and that mean is fitted once more. The same
// Gaussians then serve as the priors of the mixture.
//
// # References
//
//  1. R. H. Leary, "Global optimization on funneling landscapes", Journal of Global
//     Optimization 18, 2000.
//  2. D. J. C. MacKay, "Bayesian interpolation", Neural Computation 4(3), 1992.
//  3. J. M. Bardsley, A. Solonen, H. Haario and M. Laine, "Randomize-then-optimize: a method
//     for sampling from posterior distributions in nonlinear inverse problems", SIAM Journal
//     on Scientific Computing 36(4), 2014.
package restore
